"""rpstblastn: translated nucleotides against a database of profiles."""

from collections.abc import Sequence

from cyblast.api.options import OPTION_NAMES
from cyblast.apps.flags import HITS, QUERY_CODE, STRAND, Flag
from cyblast.apps.rpsblast import profile_program, run_program


def run(arguments: Sequence[str]) -> None:
    hits = [flag for flag in HITS if flag.name in OPTION_NAMES["rpstblastn"]]
    own: dict[str, tuple[Flag, ...]] = {"Translation": (STRAND, QUERY_CODE)}
    run_program(profile_program("rpstblastn", "Translated Reverse Position Specific BLAST", hits, own), arguments)
