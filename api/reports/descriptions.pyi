from collections.abc import Callable, Iterable
from typing import TypedDict

from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

class _Summary(TypedDict):
    bit_score: float
    evalue: float
    scored_identities: int
    columns: int
    total: float
    covered: int

class DescriptionTable:
    def __init__(self, settings: Settings, describe: Callable[[int], bytes], extended: bool) -> None: ...
    def format(self, alignments: Alignments, count: int, query_length: int) -> tuple[bytes, bytes]: ...

def summary_of(alignments: Alignments, first: int, stop: int) -> _Summary: ...
def selected(alignments: Alignments, indices: Iterable[int]) -> Alignments: ...
