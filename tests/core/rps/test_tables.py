import random
from array import array
from itertools import product

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import encode
from cyblast.core.profiles.pssm import NoStatisticsError, PssmScorer
from cyblast.core.rps.tables import scaled_scores, word_table


def entries(table, word):
    cell = 4 * (1024 * word[0] + 32 * word[1] + word[2])
    count, first, offset, _ = table[cell : cell + 4]
    if count <= 3:
        return list(table[cell + 1 : cell + 1 + count])
    return [first, *table[4 * 32769 + offset // 4 :][: count - 1]]


def test_the_table_lists_the_last_row_of_each_word_that_reaches_its_threshold():
    rng = random.Random(1)
    profiles = [([rng.randint(-4, 5) for _ in range(28 * length)], least) for length, least in ((7, 3), (2, 0), (5, 8))]
    table = array("i", word_table(profiles))
    for word in product((1, 5, 21, 27), range(28), (0, 9, 27)):
        expected = [
            first_row + start + 2
            for (scores, least), first_row in zip(profiles, (0, 8, 11), strict=True)
            for start in range(len(scores) // 28 - 2)
            if sum(scores[28 * (start + k) + word[k]] for k in range(3)) >= least
        ]
        assert entries(table, word) == expected


def test_frequencies_that_can_only_gain_have_no_scale():
    with pytest.raises(NoStatisticsError):
        scaled_scores(PssmScorer(scoring_system()), encode("AC"), [0.5] * 56, 100)
