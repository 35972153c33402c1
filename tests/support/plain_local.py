"""Local alignment by the textbook recurrences, with whole matrices."""

from collections import defaultdict

NOTHING = (-(10**9), 0, 0)


def cells(query, subject, scores, gap_open, gap_extend, banned=()):
    """For each pair of positions, (score, rows, columns) of the best alignment that ends in it.

    Of equal scores a pair wins over a gap, and otherwise the longer alignment.
    """
    best, down, across = defaultdict(lambda: (0, 0, 0)), defaultdict(lambda: NOTHING), defaultdict(lambda: NOTHING)
    paired = {}

    def moved(cell, score, rows, columns):
        return cell[0] + score, cell[1] + rows, cell[2] + columns

    for j, b in enumerate(subject):
        for i, a in enumerate(query):
            down[i, j] = moved(max(down[i - 1, j], moved(best[i - 1, j], -gap_open, 0, 0)), -gap_extend, 1, 0)
            across[i, j] = moved(max(across[i, j - 1], moved(best[i, j - 1], -gap_open, 0, 0)), -gap_extend, 0, 1)
            paired[i, j] = NOTHING if (i, j) in banned else moved(best[i - 1, j - 1], scores[a][b], 1, 1)
            other = max(down[i, j], across[i, j], (0, 0, 0))
            best[i, j] = paired[i, j] if paired[i, j][0] >= other[0] else other
    return paired


def pairs_of(query_start, subject_start, path):
    i, j = query_start, subject_start
    for kind, count in path:
        if kind == "M":
            yield from ((i + k, j + k) for k in range(count))
        i, j = i + count * (kind != "D"), j + count * (kind != "I")
