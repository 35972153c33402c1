from collections.abc import Sequence
from typing import TypeAlias

from cyblast.core.hitlist import HitLists
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk

_Piece: TypeAlias = tuple[int, int, int]

def split_batch(lengths: Sequence[int], chunk_size: int) -> list[list[_Piece]]: ...
def cut_pieces(queries: SequenceBlk, pieces: Sequence[_Piece]) -> SequenceBlk: ...
def join_pieces(queries: QueryInfo, whole: HitLists, chunk: HitLists, pieces: Sequence[_Piece]) -> None: ...
