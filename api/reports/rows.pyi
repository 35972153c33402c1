from collections.abc import Callable, Container, Iterable

from cyblast.api.reports.tabular import Layout
from cyblast.api.settings import Settings
from cyblast.core.alignments import Alignments

ALIGNMENT_FIELDS: dict[str, int]

def frame_of(strand: int, start: int, stop: int, length: int) -> int: ...

class RowWriter:
    def __init__(
        self,
        layout: Layout,
        query_fields: Container[str],
        settings: Settings,
        similar_pairs: Iterable[tuple[str, str]],
        describe: Callable[[int], tuple[int, int, list[str]]],
    ) -> None: ...
    def __len__(self) -> int: ...
    def add(self, alignments: Alignments, query_length: int, query_texts: list[str]) -> None: ...
    def take(self) -> bytes: ...
