from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.composition.pssm_rescaling import PssmRescaler
from cyblast.core.letters.alphabet import LETTERS, encode
from support.proteins import QUERY
from support.pssms import worked_record


def third_column(subject, query=None):
    record = worked_record()
    rows = PssmRescaler(scoring_system()).rescaled(query or record.codes, record.frequencies, encode(subject))
    return dict(zip(LETTERS, rows[2], strict=True))


def test_a_subject_rich_in_the_favoured_letters_halves_the_scores_at_most():
    full, halved = third_column("DEGNP")["W"], third_column("WFLIV")["W"]
    assert abs(full - 2 * halved) <= 1
    assert halved < third_column(QUERY + "WFLIV" * 5)["W"] < full


def test_letters_without_frequencies_get_scores():
    scores = third_column(QUERY)
    assert scores["U"] == scores["C"]
    assert scores["O"] == scores["X"] < 0
    assert scores["*"] == -4 * 32
    assert -200 < scores["B"] < 0


def test_a_masked_column_is_flat():
    scores = third_column(QUERY, encode("MKXVTFISLL"))
    assert scores["W"] == scores["D"] < 0
