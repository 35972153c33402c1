from collections.abc import Iterable
from typing import TypeAlias

from cyblast.core.seqsrc import SeqSrc

_Segment: TypeAlias = tuple[int, int, int, int, int, int, int]

class Seeder:
    def segments(self, subjects: SeqSrc) -> list[_Segment]: ...

class Extender:
    def hsps(self, subjects: SeqSrc, segments: Iterable[_Segment]) -> list[tuple[int, ...]]: ...

class UngappedExtender(Extender): ...
class Tracer: ...
