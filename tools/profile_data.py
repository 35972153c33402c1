"""Databases of profiles for the developer tools, made by BLAST+'s psiblast and makeprofiledb."""

import re
import subprocess
from pathlib import Path

import ncbi


def write_pssms(queries: Path, database: list[str], stem: Path, *, with_scores: bool) -> list[Path]:
    """A PSSM for each query that has hits in the database, which is given as flags. Their ids are P1, P2 and so on.

    makeprofiledb scales a PSSM without scores by 100, like those of NCBI's Conserved Domain Database.
    """
    saving = ["-save_pssm_after_last_round", "-save_each_pssm", "-out_pssm", str(stem)]
    command = ["psiblast", "-query", str(queries), *database, *saving]
    subprocess.run(command, env=ncbi.OFFLINE, stdout=subprocess.DEVNULL, check=True)
    paths = sorted(stem.parent.glob(f"{stem.name}.[0-9]*"), key=lambda path: int(path.suffix[1:]))
    for path in paths:
        text = path.read_text().replace('local str "Query_', 'local str "P')  # or rpsblast takes it for a query
        path.write_text(text if with_scores else re.sub(r"(?s),\n    finalData \{.*?\n    \}", "", text))
    return paths


def make_database(pssms: list[Path], name: Path, *flags: str) -> None:
    listing = pssms[0].with_suffix(".list")
    listing.write_text("".join(f"{path}\n" for path in pssms))
    command = ["makeprofiledb", "-in", str(listing), "-out", str(name), "-title", name.name, *flags]
    subprocess.run(command, env=ncbi.OFFLINE, stdout=subprocess.DEVNULL, check=True)
