"""rpstblastn: translated nucleotides against a database of profiles."""

from collections.abc import Sequence

from cyblast.api.options import OPTION_NAMES
from cyblast.apps.flags import HITS, QUERY_CODE, STRAND
from cyblast.apps.rpsblast import profile_program, run_program

PROGRAM = profile_program(
    "rpstblastn",
    "Translated Reverse Position Specific BLAST",
    [flag for flag in HITS if flag.name in OPTION_NAMES["rpstblastn"]],
    {"Translation": (STRAND, QUERY_CODE)},
)


def run(arguments: Sequence[str]) -> None:
    run_program(PROGRAM, arguments)
