"""The benchmark's searches with patterns and profiles, and their data."""

import tempfile
from pathlib import Path

import profile_data

PROFILE_STEP = 100  # every so many proteins of the UniProt set gives a profile
PATTERNS = (  # each occurs in protein.fa
    "R-[SA]-x-G-x-G-G-Q",
    "G-x(1,3)-G-[EQ]",
    "[ST]-{P}-G-x(0,2)-G",
    "R-x(2,9)-G-x(1,6)-Q-H",
    "H-R-x(10,30)-H-x-[ST]",
    "[DE]-x(2)-[RK]-x(5,12)-G-x(3,12)-N-T",
    "x(1,3)-T-Y-[NR]-x(2,4)",
    "[FY]-x(1,4)-[LIV](2)-x(2,5)-[DE]-x-[AG]",
)
CASES = {  # the command, and the least speed-up
    "rpsblast": ("rpsblast -query proteins100.fa -db profiles -outfmt 6", 2.0),
    "rpstblastn": ("rpstblastn -query genes500.fa -db profiles -outfmt 6", 2.0),
    **{
        f"phiblast-{number}": (f"psiblast -query protein.fa -db uniprot -phi_pattern {number}.pattern -outfmt 6", 0.0)
        for number in range(1, len(PATTERNS) + 1)
    },
}


def prepare(data: Path) -> None:
    """The UniProt set must be there already."""
    for number, pattern in enumerate(PATTERNS, 1):
        (data / f"{number}.pattern").write_text(f"PA   {pattern}\n")
    proteins = (data / "uniprot.fa").read_text().removeprefix(">").split("\n>")
    with tempfile.TemporaryDirectory(dir=data) as folder:
        queries, database = Path(folder, "queries.fa"), ["-db", str(data / "uniprot")]
        queries.write_text("".join(f">{protein}\n" for protein in proteins[::PROFILE_STEP]))
        pssms = profile_data.write_pssms(queries, database, Path(folder, "pssm"), with_scores=False)
        profile_data.make_database(pssms, data / "profiles")
