"""Related DNA for the tests of greedy alignment, and the best score that it could find."""

import re

from cyblast.core.backend import Backend
from cyblast.core.greedy_align import GreedyAligner
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET
from cyblast.core.stats.scoring import NucleotideScoring

encode = NUCLEOTIDE_ALPHABET.encode
DEAD = float("-inf")


def aligner(reward=1, penalty=-2, gap_open=0, gap_extend=0, backend="scalar"):
    return GreedyAligner(NucleotideScoring(reward, penalty, gap_open, gap_extend, None, None), Backend(backend))


def steps_of(path):
    return [(int(count), kind) for count, kind in re.findall(r"(\d+)([MID])", path)]


def random_codes(rng, length):
    """Plain bases, or now and then tandem repeats, which keep many diagonals alive and make many ties."""
    if rng.random() < 0.7:
        return bytes(rng.choices(range(4), k=length))
    codes = b""
    while len(codes) < length:
        codes += bytes(rng.choices(range(4), k=rng.randint(1, 6))) * rng.randint(1, 20)
    return codes[:length]


def mutated(rng, codes, changes, gaps, ambiguity):
    """The three are rates for each letter."""
    pieces = []
    for code in codes:
        if rng.random() < gaps:
            pieces += rng.choice([[], [code, *rng.choices(range(4), k=rng.choice([1, 1, 2, 5]))]])
        elif rng.random() < ambiguity:
            pieces.append(rng.randrange(4, 15))
        else:
            pieces.append(rng.randrange(4) if rng.random() < changes else code)
    return bytes(pieces)


def related_case(rng, length):
    """A query, a subject and a seed. Either sequence may end first, on either side."""
    rates = rng.choice([0, 0.01, 0.05, 0.1, 0.2]), rng.choice([0, 0.005, 0.03]), rng.choice([0, 0, 0.01])
    ancestor, middle = mutated(rng, random_codes(rng, length), 0, 0, rates[2]), rng.randint(0, length)
    sides = [
        [mutated(rng, side, *rates) + random_codes(rng, rng.choice([0, 0, 1, 3, 60])) for _ in range(2)]
        for side in (ancestor[:middle][::-1], ancestor[middle:])
    ]
    query, subject = (left[::-1] + right for left, right in zip(*sides, strict=True))
    return query, subject, (len(sides[0][0]), len(sides[0][1]))


def exhaustive_score(query, subject, reward, penalty, gap_open, gap_extend):
    """The best score of an alignment from the origin, by dynamic programming over all cells."""
    extend = gap_extend or reward / 2 - penalty
    above = [0] + [-gap_open - j * extend for j in range(1, len(subject) + 1)]
    down, best = [DEAD] * len(above), 0
    for letter in query:
        row, along = [], DEAD
        for j in range(len(above)):
            down[j] = max(above[j] - gap_open, down[j]) - extend
            along = max(row[j - 1] - gap_open, along) - extend if j else DEAD
            paired = above[j - 1] + (reward if letter == subject[j - 1] < 4 else penalty) if j else DEAD
            row.append(max(paired, down[j], along))
        above, best = row, max(best, *row)
    return int(best)
