"""The masks of a query as BLAST+ reports them. The engine unites all that touch, which reports would give away."""

from collections.abc import Iterable
from typing import TypeAlias

from cyblast.api.batch_result import Masks
from cyblast.api.queries import QueryBatch
from cyblast.core.letters.alphabet import decode
from cyblast.core.options import SearchOptions, SegOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk

Ranges: TypeAlias = list[tuple[int, int]]


def reported_masks(
    queries: QueryBatch, index: int, contexts: QueryInfo, options: SearchOptions | None, block: SequenceBlk | None
) -> Masks:
    """`block` holds the queries as they went to the engine."""
    offset, limit = queries.location or (0, queries.lengths[index])
    count, length = contexts.contexts_per_query, max(min(limit, queries.lengths[index]) - offset, 0)
    is_translated = count == 6
    found = {}
    for place in range(count if is_translated else 1):
        number = index * count + place
        if not (ranges := contexts.block.scored(number)[1]):
            continue
        frame = contexts[number]["frame"]
        if options and block and not options.nucleotide:
            residues, own = contexts.block[number], block.scored(index)[1]
            own = _in_frame(own, frame, length, len(residues)) if is_translated else own
            ranges = united([*(_seg_masks(residues, options.seg) if options.seg else ()), *own], 2)
        if is_translated:
            ranges = [_bases_of_mask(start, stop, frame) for start, stop in ranges]
        if frame < 0:
            ranges = [(length - stop, length - start) for start, stop in reversed(ranges)]
        if ranges != [(0, length)]:  # BLAST+ does not list a mask over all of a query
            found[frame * is_translated] = [(offset + start, offset + stop) for start, stop in ranges]
    return found


def _in_frame(ranges: Ranges, frame: int, bases: int, residues: int) -> Ranges:
    """The codons that each range of bases touches, or else the nearest."""

    def codon(base: int) -> int:
        return min(max(((base if frame > 0 else bases - 1 - base) - abs(frame) + 1) // 3, 0), residues - 1)

    ends = (sorted((codon(start), codon(stop - 1))) for start, stop in ranges)
    return [(first, last + 1) for first, last in ends]


def _seg_masks(residues: bytes, seg: SegOptions) -> Ranges:
    from cyblast.core.letters.seg import SegMasker

    return united(SegMasker(*seg).masks(decode(residues)), 1)


def united(ranges: Iterable[tuple[int, int]], overlap: int) -> Ranges:
    """Those that share at least `overlap` letters become one. A negative overlap is a gap.

    >>> united([(8, 12), (0, 5), (5, 9)], 1)
    [(0, 5), (5, 12)]
    """
    joined: Ranges = []
    for start, stop in sorted(ranges):
        if joined and start + overlap <= joined[-1][1]:
            joined[-1] = joined[-1][0], max(stop, joined[-1][1])
        else:
            joined.append((start, stop))
    return joined


def _bases_of_mask(start: int, stop: int, frame: int) -> tuple[int, int]:
    """Along the frame's own strand. BLAST+ keeps one base of the last codon, and none on the minus strand."""
    return 3 * start + abs(frame) - 1, 3 * (stop - 1) + abs(frame) - (frame < 0)
