from collections.abc import Callable, Iterator

from cyblast.api.reports.display import Display
from cyblast.core.hits.alignments import Alignments
from cyblast.core.seqsrc import SeqSrc

class StackWriter:
    def __init__(
        self,
        display: Display,
        line_length: int,
        describe: Callable[[int], tuple[int, int, bytes]],
        masks: SeqSrc | None,
        *,
        flat: bool,
        dots: bool,
        blunt_ends: bool,
    ) -> None: ...
    def pieces(
        self,
        query: Alignments,
        label: bytes,
        hsps: Alignments,
        piece_size: int,
        occurrence: tuple[int, int] | None = None,
    ) -> Iterator[bytes]: ...

def stacking_orders(alignments: Alignments, count: int) -> dict[int, list[int]]: ...
def query_span(alignments: Alignments) -> tuple[int, int]: ...
