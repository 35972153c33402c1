from cyblast.api.matrices import scoring_system
from cyblast.core.alphabet import encode
from cyblast.core.scoring import ScoringSystem


def test_rows_are_query_letters():
    scores = [[28 * a + b for b in range(28)] for a in range(28)]
    scoring = ScoringSystem("test", scores, 5, 2, [1.0] * 7, [1.0] * 7, [1 / 28] * 28)
    assert (scoring.scores, scoring.gap_open, scoring.gap_extend, scoring.has_frequencies) == (scores, 5, 2, False)


def test_the_background_is_indexed_by_code():
    background = scoring_system().background_frequencies
    assert [round(background[code], 5) for code in encode("AWX")] == [0.07805, 0.0133, 0]
