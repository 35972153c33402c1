"""The geometry of hit maps and dot plots, as SVG paths."""

from bisect import bisect
from collections.abc import Iterable, Sequence
from typing import NamedTuple

SIZE = 1000  # the units of a path along each axis
THINNEST = 2.5  # so that a short HSP on a long sequence still shows
GRADES = (40, 50, 80, 200)  # the bit scores at which the colour changes, as on NCBI's pages
GRADE_LABELS = ("< 40", "40 to 50", "50 to 80", "80 to 200", "≥ 200")


class Stroke(NamedTuple):
    """An HSP. Its ranges are 0-based and half-open, along the plus strands of the whole sequences."""

    query_start: int
    query_stop: int
    subject_start: int
    subject_stop: int
    is_inverted: bool  # the two run in opposite directions
    grade: int


class Axis(NamedTuple):
    start: int
    stop: int

    def at(self, position: int) -> float:
        return round((position - self.start) * SIZE / (self.stop - self.start), 1)

    def ticks(self, most: int) -> list[int]:
        """Round positions that keep clear of the two ends, which have labels of their own.

        >>> Axis(0, 192).ticks(5)
        [50, 100, 150]
        """
        span = self.stop - self.start
        step = next(
            factor * 10**power for power in range(12) for factor in (1, 2, 5) if factor * 10**power * most >= span
        )
        margin = span * 0.6 / most
        multiples = range(self.start // step * step + step, self.stop, step)
        return [tick for tick in multiples if self.start + margin <= tick <= self.stop - margin]


class DotPlot(NamedTuple):
    query: Axis
    subject: Axis
    paths: list[tuple[int, str]]  # by grade, ascending


def grade(bit_score: float) -> int:
    return bisect(GRADES, bit_score)


def bars(strokes: Iterable[Stroke], length: int) -> list[tuple[int, str]]:
    """A horizontal path along the query for each grade, the best last so that it lies on top.

    >>> bars([Stroke(50, 100, 0, 50, False, 4), Stroke(0, 20, 0, 20, False, 1)], 100)
    [(1, 'M0 0h200'), (4, 'M500 0h500')]
    """
    scale = SIZE / length
    return _by_grade(
        (
            each.grade,
            f"M{each.query_start * scale:.4g} 0h{max((each.query_stop - each.query_start) * scale, THINNEST):.4g}",
        )
        for each in strokes
    )


def dot_plot(strokes: Sequence[Stroke], query_length: int, subject_length: int) -> DotPlot:
    """The query runs to the right, and the subject upward.

    >>> dot_plot([Stroke(0, 50, 50, 100, True, 2), Stroke(50, 100, 0, 25, False, 2)], 100, 100).paths
    [(2, 'M0 0L500 500M500 1000L1000 750')]
    """
    query = _axis(min(each.query_start for each in strokes), max(each.query_stop for each in strokes), query_length)
    subject = _axis(
        min(each.subject_start for each in strokes), max(each.subject_stop for each in strokes), subject_length
    )

    def line(stroke: Stroke) -> str:
        first, last = (stroke.subject_start, stroke.subject_stop)[:: -1 if stroke.is_inverted else 1]
        left, right = query.at(stroke.query_start), query.at(stroke.query_stop)
        return f"M{left:g} {SIZE - subject.at(first):g}L{right:g} {SIZE - subject.at(last):g}"

    return DotPlot(query, subject, _by_grade((stroke.grade, line(stroke)) for stroke in strokes))


def _axis(start: int, stop: int, length: int) -> Axis:
    """The whole sequence, unless the HSPs lie in a small part of it, as the exons of a gene do in a genome."""
    return Axis(0, length) if 4 * (stop - start) >= length else Axis(start, stop)


def _by_grade(pieces: Iterable[tuple[int, str]]) -> list[tuple[int, str]]:
    paths: dict[int, list[str]] = {}
    for number, piece in pieces:
        paths.setdefault(number, []).append(piece)
    return [(number, "".join(paths[number])) for number in sorted(paths)]
