"""The steps of a batch, as workers take them.

Dask keeps what a task is given, and runs the task again if its worker dies, so none may change its arguments. Queries
and hits therefore pass between them as bytes.
"""

import pickle
from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from cyblast.api.cluster.plan import Plan
from cyblast.api.threads import thread_team
from cyblast.core.division.subject_pass import Portion
from cyblast.core.division.work import Watcher
from cyblast.core.hits.alignments import Alignments
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET, PROTEIN_ALPHABET
from cyblast.core.programs.program import Chunk
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk


class Found(NamedTuple):
    """What the preliminary stage gave for some portions of a batch or a chunk."""

    hits: bytes
    counts: Counter[str]  # of the stages' work


class _Tally(Watcher):
    def __init__(self) -> None:
        self.counts = Counter[str]()

    def count(self, counts: Mapping[str, int]) -> None:
        self.counts.update(counts)


def pack_queries(block: SequenceBlk, search_spaces: list[int] | None = None) -> bytes:
    queries = [(block[index], block.scored(index)[1]) for index in range(len(block))]
    return pickle.dumps((block.alphabet.is_nucleotide, queries, search_spaces))


def find(plan: Plan, queries: bytes, portion: Portion) -> Found:
    tally = _Tally()
    hits, _ = plan.engine.find(_unpack(plan, queries)[1], thread_team(plan.threads, tally), portion)
    return Found(pickle.dumps(hits), tally.counts)


def merge(*parts: Found) -> Found:
    """The best subjects of several portions. Hit lists have a total order, so any grouping gives the same."""
    hits: HitLists = pickle.loads(parts[0].hits)
    for part in parts[1:]:
        hits.absorb(pickle.loads(part.hits))
    hits.finish()
    return Found(pickle.dumps(hits), _total_counts(parts))


def hold_contests(plan: Plan, queries: bytes, found: Found) -> Found:
    winners = plan.engine.hold_contests(_unpack(plan, queries)[1], pickle.loads(found.hits))
    return Found(pickle.dumps(winners), found.counts)


def count_segments(found: Found) -> int:
    return found.counts["ungapped_kept"]


def finish(plan: Plan, queries: bytes, chunks: list[Chunk], *found: Found) -> tuple[list[Alignments], Counter[str]]:
    """`found` is for each of the chunks, or else for the whole batch."""
    block, contexts = _unpack(plan, queries)
    lists = (pickle.loads(each.hits) for each in found)
    hits = plan.engine.join(contexts, zip(chunks, lists, strict=True)) if chunks else next(lists)
    return plan.engine.finish(block, contexts, hits, thread_team(plan.threads, Watcher())), _total_counts(found)


def _unpack(plan: Plan, packed: bytes) -> tuple[SequenceBlk, QueryInfo]:
    is_nucleotide, queries, search_spaces = pickle.loads(packed)
    block = SequenceBlk(alphabet=NUCLEOTIDE_ALPHABET if is_nucleotide else PROTEIN_ALPHABET)
    for codes, masks in queries:
        block.append(codes, masks)
    return block, plan.engine.contexts(block, search_spaces)


def _total_counts(parts: tuple[Found, ...]) -> Counter[str]:
    total = Counter[str]()
    for part in parts:
        total.update(part.counts)
    return total
