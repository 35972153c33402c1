from collections.abc import Callable, Iterator

from cyblast.api.reports.display import Display
from cyblast.core.hits.alignments import Alignments
from cyblast.core.seqsrc import SeqSrc

class PairWriter:
    def __init__(
        self,
        display: Display,
        line_length: int,
        describe: Callable[[int], tuple[int, int, bytes]],
        masks: SeqSrc | None,
    ) -> None: ...
    def pieces(
        self, alignments: Alignments, count: int, piece_size: int, occurrence: tuple[int, int] | None = None
    ) -> Iterator[bytes]: ...
