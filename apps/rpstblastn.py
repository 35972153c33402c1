"""rpstblastn: translated nucleotides against a database of profiles."""

from collections.abc import Sequence

from cyblast.api.rps.options import RpstblastnOptions
from cyblast.apps.flags import HITS, QUERY_CODE, STRAND
from cyblast.apps.rpsblast import profile_program, run_program


def run(arguments: Sequence[str]) -> None:
    hits = [flag for flag in HITS if flag.name in RpstblastnOptions.__annotations__]
    own = {"Translation": (STRAND, QUERY_CODE)}
    run_program(profile_program("rpstblastn", "Translated Reverse Position Specific BLAST", hits, {**own}), arguments)
