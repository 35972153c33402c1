from collections.abc import Iterable
from typing import TypeAlias

from cyblast.core.sequence import SequenceBlk

_Segment: TypeAlias = tuple[int, int, int, int, int, int]

class Seeder:
    def segments(self, subjects: SequenceBlk) -> list[_Segment]: ...

class Extender:
    def hsps(self, subjects: SequenceBlk, segments: Iterable[_Segment]) -> list[tuple[int, ...]]: ...

class Tracer: ...
