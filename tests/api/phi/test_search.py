import math

import pytest

from cyblast.api import OptionError, Pattern, SearchError, phiblast
from support.examples import ROOT

QUERY, PROTEINS = ROOT / "tests/expected/inputs/phi-query.fa", ROOT / "examples/proteins.fa"


def test_the_pattern_adds_nothing_to_the_score_and_every_occurrence_counts_in_the_evalue():
    (occurrence,) = phiblast("WWCDEWW", "C-D-E", subjects=["WWCDEWW", "PCDEPCDEP"])
    (hsp,) = occurrence.result[0].hsps
    nats = 0.270 * 44
    assert (hsp.score, hsp.length) == (44, 7)
    assert hsp.evalue == pytest.approx(0.5 * (1 + nats) * 3 * math.exp(-nats))
    assert hsp.bit_score == pytest.approx(-math.log2(0.5 * (1 + nats) * math.exp(-nats)))


def test_each_occurrence_has_its_own_hits_and_the_same_query():
    first, second = phiblast("AWWCDEAHHCDEYY", "C-D-E", subjects=["WWCDE", "HHCDEYY"], evalue=0.1, query_loc=(2, 14))
    assert [(each.start, each.end, each.result[0].hsps[0].aligned_subject) for each in (first, second)] == [
        (4, 6, "WWCDE"),
        (10, 12, "HHCDEYY"),
    ]
    assert first.result.id == second.result.id


def test_threads_change_nothing():
    one, three = (list(phiblast(QUERY, "K-x(1,3)-G-x(0,2)-[AV]", PROTEINS, num_threads=n)) for n in (1, 3))
    assert one == three
    assert len(one[0].result) > 1


@pytest.mark.parametrize(
    ("pattern", "options", "error", "message"),
    [
        ("W-W-W", {}, SearchError, "was not found in the query"),
        ("M-x(5)", {}, SearchError, "may not cover the entire query"),
        ("K", {"matrix": "PAM250"}, OptionError, "PAM250 not allowed in PHI-BLAST; allowed matrices are BLOSUM45"),
        ("K", {"gapopen": 13, "gapextend": 1}, OptionError, "supported values are 10/1, 11/1"),
        ("K", {"num_iterations": 2}, OptionError, "not of phiblast"),
    ],
)
def test_refusals(pattern, options, error, message):
    with pytest.raises(error, match=message):
        list(phiblast("MKTAYI", pattern, subjects="MKTAYI", **options))


def test_a_subject_with_too_many_occurrences_is_refused():
    with pytest.raises(SearchError, match="more than 100000 times"):
        list(phiblast("WAAAW", "A-x(0,99)-A-x(0,99)-A", subjects="A" * 300))


def test_a_strict_anchor_holds_in_the_subjects_too():
    (occurrence,) = phiblast("MSTWWHH", Pattern("<M-S-T", strict=True), subjects=["AMSTWWHH", "MSTWWHC"])
    assert [hit.hsps[0].aligned_subject for hit in occurrence.result] == ["MSTWWH"]
