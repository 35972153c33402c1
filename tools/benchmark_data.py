"""The benchmark's real proteins, taken from the example data in two Debian packages."""

import gzip
import shutil
import subprocess
import tempfile
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import ncbi

SWISSPROT = "metastudent-data", "usr/share/metastudent-data/dataset_201401/BPO"
UNIPROT = "mmseqs2-examples", "usr/share/doc/mmseqs2/example-data"


def prepare(data: Path) -> None:
    """Write the databases `sprot` and `uniprot`, and files of 1, 10 and 100 queries. Installs nothing."""
    data.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=data) as scratch:
        swissprot, uniprot = (_download(*source, Path(scratch)) for source in (SWISSPROT, UNIPROT))
        for extension in ("pin", "phr", "psq"):
            shutil.copyfile(swissprot / f"goasp.fasta.{extension}", data / f"sprot.{extension}")
        with (data / "uniprot.fa").open("w") as fasta:
            fasta.writelines(_records(uniprot / "DB.fasta.gz"))
        queries = list(islice(_records(uniprot / "QUERY.fasta.gz"), 100))
    ncbi.make_database(data / "uniprot.fa", data / "uniprot", "-parse_seqids")
    (data / "protein.fa").write_text(next(query for query in queries if 300 <= len(query.split()[-1]) <= 400))
    for count in (10, 100):
        (data / f"proteins{count}.fa").write_text("".join(queries[:count]))


def _download(package: str, folder: str, scratch: Path) -> Path:
    subprocess.run(["apt-get", "download", package], cwd=scratch, check=True)
    (archive,) = scratch.glob(f"{package}_*.deb")
    subprocess.run(["dpkg-deb", "--extract", archive, scratch], check=True)
    return scratch / folder


def _records(path: Path) -> Iterator[str]:
    """The records of a FASTA file that has each sequence on one line."""
    with gzip.open(path, "rt") as lines:
        for header, letters in zip(lines, lines, strict=True):
            yield f"{header.rstrip()}\n{letters}"
