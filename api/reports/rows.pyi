from collections.abc import Callable, Iterable

from cyblast.api.reports.numbers import NumberStyle
from cyblast.api.results import Query
from cyblast.core.alignments import Alignments

ALIGNMENT_FIELDS: dict[str, int]

class RowFormatter:
    def __init__(
        self,
        fields: Iterable[str],
        delimiter: str,
        numbers: NumberStyle,
        positive_pairs: Iterable[tuple[str, str]],
        gapped: bool,
    ) -> None: ...
    def format(
        self, alignments: Alignments, query: Query, describe: Callable[[int], tuple[int, Iterable[str]]]
    ) -> bytes: ...
