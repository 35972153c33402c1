from collections.abc import Callable, Container

from cyblast.api.reports.numbers import NumberStyle
from cyblast.api.reports.tabular import Layout
from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

ALIGNMENT_FIELDS: dict[str, int]

class RowWriter:
    def __init__(
        self,
        layout: Layout,
        numbers: NumberStyle,
        query_fields: Container[str],
        settings: Settings,
        describe: Callable[[int], tuple[int, int, list[str]]],
    ) -> None: ...
    def __len__(self) -> int: ...
    def add(self, alignments: Alignments, query_length: int, query_texts: list[str]) -> None: ...
    def add_text(self, text: str) -> None: ...
    def take(self) -> bytes: ...
