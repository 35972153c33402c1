"""How the preliminary stage of a batch is divided, and which worker is asked to do each portion."""

from bisect import bisect_left
from itertools import pairwise, product

from cyblast.api.db.volumes import VolumeSeqSrc
from cyblast.api.options import SplitBy
from cyblast.core.division.query_parts import even_parts
from cyblast.core.division.subject_pass import Portion

# Each range of subjects costs a task and a word table. Unless it is asked for, none has fewer letters than this.
LEAST_RANGE = 50_000_000


class Division:
    def __init__(self, source: VolumeSeqSrc, letters: int, split_by: SplitBy | None, divides_queries: bool) -> None:
        self._source, self._divides_queries = source, divides_queries
        self._most_ranges = {"queries": 1, "subjects": source.oid_count, None: letters // LEAST_RANGE}[split_by]
        self._ranges: dict[int, list[range]] = {}  # by the number that was wanted
        self._turn = 0  # the slot that is next

    def portions(self, lengths: list[int], slots: list[str]) -> list[tuple[Portion, str | None]]:
        """For queries of these lengths. Slots that the ranges of subjects leave over go to parts of the queries.

        With a range for each slot, the turns come full circle in every batch. A worker then always gets the same
        subjects, which stay in its page cache.
        """
        wanted = max(min(self._most_ranges, len(slots)), 1)
        if wanted not in self._ranges:
            self._ranges[wanted] = even_ranges(self._source, wanted)
        ranges, parts = self._ranges[wanted], [range(len(lengths))]
        if self._divides_queries and lengths:
            parts = even_parts(lengths, max(len(slots) // wanted, 1))
        first, self._turn = self._turn, self._turn + wanted * len(parts)
        return [
            (Portion(part, oids), slots[turn % len(slots)] if slots else None)
            for turn, (part, oids) in enumerate(product(parts, ranges), first)
        ]


def even_ranges(source: VolumeSeqSrc, count: int) -> list[range]:
    """From one to `count` ranges of OIDs, with about the same number of letters."""
    oids, total = range(source.oid_count), source.bytes_before(source.oid_count)
    cuts = {bisect_left(oids, total * index // count, key=source.bytes_before) for index in range(count)}
    return [range(start, stop) for start, stop in pairwise(sorted({*cuts, len(oids)}))] or [oids]
