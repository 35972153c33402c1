"""Dividing the contexts of a batch, where its subjects are too few to occupy all threads.

Each part has a table of its own, and so reads the subjects once more. That is why parts are as few as will do.
"""

from bisect import bisect_left
from itertools import accumulate, pairwise
from math import ceil

from cyblast.core.programs.program import Program
from cyblast.core.query_info import QueryInfo

PIECES_FOR_THREAD = 2
FEW_SUBJECTS = 32  # for each thread; the lengths of more are not looked at
LARGEST_PIECE = 5_000_000  # letters: a longer subject comes in chunks
SHORTEST_CHUNKED = 101  # letters: a shorter subject has no chunks, in which the strands could be joined


def divide_queries(program: Program, queries: QueryInfo, wanted: range, oids: range, threads: int) -> list[list[range]]:
    """Ranges of the contexts of the wanted queries, in groups that have no query in common.

    A group is a part with whole queries, or else the two strands of a lone query, whose HSPs must be joined.
    """
    each = queries.contexts_per_query
    whole = range(wanted.start * each, wanted.stop * each)
    if not program.seeds_parts or threads == 1 or not wanted or len(oids) > FEW_SUBJECTS * threads:
        return [[whole]]
    subjects = [program.source.length(oid) for oid in oids if oid in program.source]
    count = part_count(subjects, threads)
    if count > 1 and len(wanted) == 1 and each == 2 and min(subjects) >= SHORTEST_CHUNKED:
        is_hard = program.parameters.options.subject_masks == "hard"  # joining across those looks at both strands
        return [[whole]] if is_hard else [[whole[:1], whole[1:]]]
    lengths = queries.block.lengths()[whole.start : whole.stop : each]
    return [[whole[part.start * each : part.stop * each]] for part in even_parts(lengths, count)]


def part_count(subject_lengths: list[int], threads: int) -> int:
    """A chromosome with its plasmids counts as about one piece of work.

    >>> part_count([4_000_000, 90_000, 5000], 2), part_count([4_000_000] * 4, 2), part_count([20_000_000], 32)
    (2, 1, 16)
    """
    if not any(subject_lengths):
        return 1
    pieces = sum(subject_lengths) / min(max(subject_lengths), LARGEST_PIECE)
    return min(ceil(PIECES_FOR_THREAD * threads / pieces), threads)


def even_parts(lengths: list[int], count: int) -> list[range]:
    """At most `count` ranges of indices, with about the same total length."""
    ends = list(accumulate(lengths))
    cuts = {_nearest_cut(ends, ends[-1] * part / count) for part in range(1, count if ends else 0)}
    return [range(start, stop) for start, stop in pairwise(sorted({0, *cuts, len(lengths)}))]


def _nearest_cut(ends: list[int], place: float) -> int:
    index = bisect_left(ends, place)
    return index + (ends[index] - place < place - (ends[index - 1] if index else 0))
