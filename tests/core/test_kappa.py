import pytest

from cyblast.core.options import RELEASES
from support.proteins import box, search

QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVV"
SUBJECT = "MKTAWIAKQRQISFVKNHFSRELEDRLGLVEVQGPLLSRVGDGCQDNLSGSEKAVQVRVKAIPEHQYEVV"
WITH_REPEAT = "MKTAYIAKQRQISFVKSHFSRQQQQQQPQQQQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGE"


@pytest.mark.parametrize(
    ("mode", "adjustment", "score", "bits", "evalue"),
    [
        (2, 2, 308, 123.2497, 2.451457088e-44),
        (3, 2, 308, 123.2497, 2.451457088e-44),
        (1, 1, 273, 109.7677, 6.480813372e-39),
    ],
)
def test_a_known_pair(mode, adjustment, score, bits, evalue):
    hsp = search([QUERY], [SUBJECT], composition_mode=mode)[0][0]
    assert (hsp["adjustment"], hsp["score"], box(hsp)) == (adjustment, score, (0, 70, 0, 70))
    assert hsp["bit_score"] == pytest.approx(bits, abs=1e-4)
    assert hsp["evalue"] == pytest.approx(evalue, rel=1e-9, abs=0)


@pytest.mark.parametrize(("changes", "scores"), [(3, (490, 490)), (4, (432, 485)), (5, (425, 425))])
def test_only_a_nearly_identical_subject_is_spared_masking(changes, scores):
    changed = range(40, 40 + 10 * changes, 10)
    subject = "".join("W" if position in changed else letter for position, letter in enumerate(WITH_REPEAT))
    found = [search([WITH_REPEAT], [subject], release=RELEASES[release])[0] for release in ("2.12", "2.17")]
    assert tuple(alignments[0]["score"] for alignments in found) == scores
    assert found[0].rows(0) == (WITH_REPEAT, subject)


def test_selenocysteine_in_a_query_is_read_as_cysteine():
    with_u, with_c = (search([SUBJECT.replace("C", letter)], [SUBJECT])[0][0] for letter in "UC")
    assert (with_u["evalue"], with_u["identities"]) == (with_c["evalue"], with_c["identities"] - 1)


def test_a_subject_masked_from_end_to_end_has_no_alignment():
    assert len(search([WITH_REPEAT], ["Q" * 30], composition_mode=0)[0]) > 0
    assert len(search([WITH_REPEAT], ["Q" * 30])[0]) == 0
