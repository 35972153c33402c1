from collections.abc import Sequence

from cyblast.core.seqsrc import SeqSrc

class SubjectWindow:
    def __init__(self, source: SeqSrc | None = None, masks_hard: bool = False) -> None: ...
    def stretches(self, source: SeqSrc, oid: int, parts: Sequence[tuple[int, int]]) -> list[bytes]: ...
