from cyblast.api.scoring.matrices import MATRIX_NAMES, matrix_defaults, scoring_system, similar_pairs
from cyblast.core.letters.alphabet import LETTERS


def test_every_matrix_is_symmetric_and_has_statistics_for_its_default_gaps():
    for name in MATRIX_NAMES:
        scoring = scoring_system(name)
        assert scoring.scores == [list(column) for column in zip(*scoring.scores, strict=True)]
        assert (scoring.gap_open, scoring.gap_extend) == matrix_defaults(name)[:2]
        assert scoring.has_frequencies == (name != "IDENTITY")


def test_ambiguous_letters_have_the_scores_of_blast_plus():
    scores = scoring_system("blosum62").scores
    assert [scores[LETTERS.index(a)][LETTERS.index(b)] for a, b in ("BN", "WZ", "XX", "UC")] == [4, -2, -1, 9]


def test_positives_are_those_of_text_reports():
    pairs = similar_pairs(scoring_system())
    assert [tuple(pair) in pairs for pair in ("IV", "UC", "AA", "JL", "AG", "A-")] == [True] * 2 + [False] * 4
