import pickle

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET, encode
from cyblast.core.stats.scoring import NucleotideScoring, ScoringSystem


def test_rows_are_query_letters():
    scores = [[28 * a + b for b in range(28)] for a in range(28)]
    scoring = ScoringSystem("test", scores, 5, 2, [1.0] * 7, [1.0] * 7, [1 / 28] * 28)
    assert (scoring.scores, scoring.gap_open, scoring.gap_extend, scoring.has_frequencies) == (scores, 5, 2, False)


def test_the_background_is_indexed_by_code():
    background = scoring_system().background_frequencies
    assert [round(background[code], 5) for code in encode("AWX")] == [0.07805, 0.0133, 0]


@pytest.mark.parametrize(
    ("reward", "penalty", "ambiguous"), [(1, -2, [-1, -1, -1]), (2, -3, [-1, -1, -2]), (1, -3, [-1, -2, -2])]
)
def test_an_ambiguous_nucleotide_scores_its_average(reward, penalty, ambiguous):
    scores = NucleotideScoring(reward, penalty, 5, 2, None, None).scores
    against_a = [scores[0][code] for code in NUCLEOTIDE_ALPHABET.encode("ACYRDN")]
    assert against_a == [reward, penalty, penalty, *ambiguous]


@pytest.mark.parametrize("scoring", [scoring_system("PAM30"), NucleotideScoring(2, -3, 5, 2, [0.5] * 5, -2.0, True)])
def test_a_pickle_keeps_every_figure(scoring):
    copy = pickle.loads(pickle.dumps(scoring))
    names = [name for name in dir(scoring) if not name.startswith("_")]
    assert [getattr(copy, name) for name in names] == [getattr(scoring, name) for name in names]
    assert copy.__getstate__() == scoring.__getstate__()
