"""The tasks that a cluster is given for each batch."""

from collections.abc import Sequence
from functools import partial

from cyblast.api.cluster import tasks
from cyblast.api.cluster.connection import Connection, Future
from cyblast.api.cluster.division import Division
from cyblast.api.cluster.plan import Plan
from cyblast.api.errors import Warn
from cyblast.api.pipeline import Flight
from cyblast.core.division.work import Watcher
from cyblast.core.engine import Engine, Outcome
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk

# No further batch is read while both of these are in flight.
BATCHES_AHEAD = 4  # so that tracing one batch and reporting another overlap with searching
PORTIONS_AHEAD = 2  # for each slot
MERGED_AT_ONCE = 16  # hit lists; no worker has to hold those of a thousand ranges


class ClusterRunner:
    """The client's own `engine` only masks and cuts the queries."""

    def __init__(
        self, cluster: Connection, plan: Plan, engine: Engine, division: Division, warn: Warn, counts_segments: bool
    ) -> None:
        self._cluster, self._plan, self._engine, self._division = cluster, plan, engine, division
        self._warn, self._counts_segments = warn, counts_segments
        self._shared_plan: Future | None = None
        self._slots: list[str] = []  # when the last batch was launched

    def launch(self, block: SequenceBlk, watcher: Watcher) -> Flight:
        if self._shared_plan is None:
            self._share_plan()
        cluster, contexts = self._cluster, self._engine.contexts(block)
        self._slots, whole = cluster.slots(), cluster.share(tasks.pack_queries(block))
        chunks, passes = [], []
        if split := self._engine.split(block):
            for pieces, cut, spaces in self._engine.cut(block, contexts, split):
                chunks.append(pieces)
                passes.append(self._submit_pass(cut, cluster.share(tasks.pack_queries(cut, spaces))))
        else:
            passes.append(self._submit_pass(block, whole))
        found, portions = zip(*passes, strict=True)
        counted = cluster.submit(tasks.count_segments, *found) if self._counts_segments and not split else None
        result = cluster.submit(tasks.finish, self._shared_plan, whole, chunks, *found)
        return Flight(
            outcome=partial(self._outcome, result, contexts, watcher),
            segment_count=lambda: 0 if counted is None else cluster.result(counted),
            is_done=result.done,
            portions=sum(portions),
        )

    def is_full(self, flights: Sequence[Flight]) -> bool:
        portions = sum(flight.portions for flight in flights)
        return len(flights) >= BATCHES_AHEAD and portions >= PORTIONS_AHEAD * len(self._slots)

    def close(self) -> None:
        self._shared_plan = None  # so that workers close the database
        self._cluster.close()

    def _share_plan(self) -> None:
        self._shared_plan = self._cluster.share(self._plan)
        if not self._cluster.slots():
            self._warn("The cluster has no workers yet; the search waits for them")
            self._cluster.result(self._shared_plan)  # a waiting task also makes an adaptive cluster grow

    def _submit_pass(self, block: SequenceBlk, packed: Future) -> tuple[Future, int]:
        """The best subjects of the whole database for a batch or a chunk, and the number of its portions."""
        submit, plan = self._cluster.submit, self._shared_plan
        portions = self._division.portions(block.lengths(), self._slots)
        found = [submit(tasks.find, plan, packed, portion, worker=worker) for portion, worker in portions]
        while len(found) > 1:
            starts = range(0, len(found), MERGED_AT_ONCE)
            found = [submit(tasks.merge, *found[start : start + MERGED_AT_ONCE]) for start in starts]
        divides_subjects = len({portion.oids for portion, _ in portions}) > 1
        if self._plan.options.has_contests and divides_subjects:
            return submit(tasks.hold_contests, plan, packed, found[0]), len(portions)
        return found[0], len(portions)

    def _outcome(self, result: Future, contexts: QueryInfo, watcher: Watcher) -> Outcome:
        alignments, counts = self._cluster.result(result)
        watcher.count(counts)
        return Outcome(alignments, 0, contexts)
