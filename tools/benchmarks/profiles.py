"""The patterns and profiles that the benchmark searches with."""

import tempfile
from pathlib import Path

import profile_data
from benchmarks.data import read, write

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


def prepare(data: Path) -> None:
    """The UniProt set must be there already."""
    for number, pattern in enumerate(PATTERNS, 1):
        (data / f"{number}.pattern").write_text(f"PA   {pattern}\n")
    with tempfile.TemporaryDirectory(dir=data) as folder:
        queries, database = Path(folder, "queries.fa"), ["-db", str(data / "uniprot")]
        write(queries, read(data / "uniprot.fa")[::PROFILE_STEP])
        pssms = profile_data.write_pssms(queries, database, Path(folder, "pssm"), with_scores=False)
        profile_data.make_database(pssms, data / "profiles")
