from cyblast.api.psi.ascii import ascii_text
from cyblast.api.psi.record import NO_SCORE, Evidence
from support.pssms import worked_record


def test_a_row_is_that_of_blast_plus():
    assert ascii_text(worked_record()).splitlines()[6] == (
        "    4 V    -1  -3  -4  -4  -1  -3  -3  -4  -4   3   2  -3   1   0  -3  -2  -1  -3  -1   4 "
        "   0   0   0   0   0   0   0   0   0  31  21   0   0   0   0   0   0   0   0  48  0.32 0.00"
    )


def test_small_scores_are_narrow_and_a_forbidden_letter_has_a_mark():
    record = worked_record()._replace(scores=[0, NO_SCORE, *[-9] * 278], evidence=Evidence())
    heading, _, first = ascii_text(record).splitlines()[1:4]
    assert heading.endswith("computed")
    assert first == "    1 M  -I " + " -9" * 19 + " "
