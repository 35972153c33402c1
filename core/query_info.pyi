from collections.abc import Sequence
from typing import TypedDict, type_check_only

from cyblast.core.sequence import SequenceBlk
from cyblast.core.stages.base import Linker

@type_check_only
class Context(TypedDict):
    query: int
    frame: int
    offset: int
    length: int
    valid: bool
    highest_pssm_score: int
    ungapped_lambda: float
    ungapped: tuple[float, float, float]  # lambda, K, H
    karlin: tuple[float, float, float]
    length_adjustment: int
    search_space: int
    ungapped_drop: int
    ungapped_cutoff: int
    gapped_cutoff: int

class QueryInfo:
    linker: Linker | None
    def __init__(
        self, block: SequenceBlk, frames: Sequence[int] = (0,), query_lengths: Sequence[int] | None = None
    ) -> None: ...
    @property
    def concatenated_length(self) -> int: ...
    def is_searched(self, query: int) -> bool: ...
    @property
    def block(self) -> SequenceBlk: ...
    @property
    def query_count(self) -> int: ...
    @property
    def contexts_per_query(self) -> int: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: int) -> Context: ...
    def unsearched(self) -> set[int]: ...
