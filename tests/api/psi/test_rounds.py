import pickle
import random

import pytest

from cyblast.api import PSSM, BlastWarning, OptionError, PssmError, blastp, psiblast, tblastn
from support.examples import GENES, PROTEINS, QUERY
from support.proteins import random_protein
from support.pssms import CHECKPOINT, PIECE


def rounds(query=PIECE, **options):
    return psiblast(query, subjects=PROTEINS, **options)


def summary(result):
    return [(hit.id, hit[0].score, hit[0].query_start, hit[0].subject_end) for hit in result]


def test_the_first_round_is_blastp_and_makes_the_pssm_of_blast_plus():
    (first,) = rounds()
    assert summary(first) == summary(next(blastp(PIECE, subjects=PROTEINS)))
    assert (first.number, first.converged, first.searched_with) == (1, False, None)
    assert first.pssm == PSSM.read(CHECKPOINT)
    assert pickle.loads(pickle.dumps(first)) == first


def test_rounds_go_on_until_nothing_new_is_included():
    *earlier, last = rounds(num_iterations=0)
    assert len(earlier) > 1
    assert all(each.new_hits and not each.converged for each in earlier)
    assert last.converged and not last.new_hits
    assert last.searched_with == earlier[-1].pssm


def test_a_pssm_as_the_query_repeats_the_next_round():
    first, second = rounds(num_iterations=2)
    assert [summary(each) for each in rounds([first.pssm] * 2)] == [summary(second)] * 2


def test_the_pssm_is_made_from_hits_beyond_the_limit():
    (limited,), (full,) = rounds(max_target_seqs=1), rounds()
    assert len(limited) == 1 < len(limited.included)
    assert limited.pssm == full.pssm


def test_the_caller_chooses_the_hits_of_the_next_round():
    search = rounds(num_iterations=2)
    first = next(search)
    usual, weak = first.pssm, first[-1]
    assert weak not in first.included
    first.include([first[0].id])
    without = first.pssm
    first.include([first[0], weak])
    assert usual != first.pssm != without
    second = next(search)
    assert second.searched_with == first.pssm
    assert second[weak.id].evalue < weak.evalue
    with pytest.raises(RuntimeError, match="gone on"):
        first.include([])
    with pytest.raises(ValueError, match="another search or round"):
        second.include([weak])


def test_including_a_new_hit_revives_a_search_that_has_converged():
    search = rounds(num_iterations=0, evalue=1000)
    last = next(each for each in search if each.converged)
    last.include([*last.included, last[-1]])
    assert next(search).number == last.number + 1


def test_the_columns_follow_the_location():
    letters = PIECE.read_text().split()[-1]
    _, alone = rounds([letters], num_iterations=2, comp_based_stats=0)
    _, located = rounds(["W" * 9 + letters], query_loc=(10, 49), num_iterations=2, comp_based_stats=0)
    assert (located[0].id, located[0][0].query_start) == (alone[0].id, alone[0][0].query_start + 9)
    assert located[0][0].score == pytest.approx(alone[0][0].score, rel=0.1)


def test_only_a_composition_mode_that_was_asked_for_earns_a_warning():
    with pytest.warns(BlastWarning, match="not supported with PSSMs") as caught:
        list(rounds(num_iterations=3, comp_based_stats=2))
    assert len(caught) == 1


def test_tblastn_takes_a_pssm():
    (result,) = tblastn(PSSM.read(CHECKPOINT), GENES, evalue=1e-3)
    assert (result.title, len(result)) == ("piece of EF-P", 2)


def test_what_cannot_be_searched_is_refused_at_once():
    pssm = PSSM.read(CHECKPOINT)
    with pytest.raises(PssmError, match="scaling factor of 100"):
        rounds(PSSM(pssm._record._replace(scaling_factor=100)))
    with pytest.raises(OptionError, match="not to a PSSM"):
        rounds(pssm, query_loc=(1, 9))
    with pytest.raises(TypeError, match="all PSSMs"):
        rounds([pssm, "MKW"])


@pytest.mark.parametrize(("soft", "seeded"), [(False, True), (True, False)])
def test_later_rounds_start_alignments_in_hard_masks_of_seg_as_in_blast_plus(soft, seeded):
    repeat = "WCWWCCWCWWWCCWCWCCWWCWCCCWWCWW"
    query = QUERY[:50] + repeat + QUERY[50:]
    options = {"seg": True, "soft_masking": soft, "comp_based_stats": 0, "evalue": 1e-3}
    first, second = psiblast([query], subjects=[query.replace("E", "D"), repeat], num_iterations=2, **options)
    assert ("Subject_2" in first, "Subject_2" in second) == (False, seeded)


def test_a_pattern_chooses_the_hits_of_the_first_round_only():
    first, second = rounds(phi_pattern="E-F-S-K-[MT]", num_iterations=2, evalue=1e-3)
    assert all("EFSK" in hit[0].aligned_subject for hit in first)
    assert 0 < len(first) < len(second)


@pytest.mark.parametrize(("padding", "is_found"), [(100, True), (20_000, False)])
def test_lower_case_masks_later_rounds_only_if_the_query_is_split(padding, is_found):
    rng = random.Random(1)
    plain, masked = random_protein(rng, 80), random_protein(rng, 80)
    query = plain + random_protein(rng, padding) + masked.lower()
    found = psiblast(
        [query], subjects=[plain, masked], lcase_masking=True, num_iterations=2, evalue=1e-10, comp_based_stats=0
    )
    assert [len(each.hits) for each in found] == [1, 1 + is_found]
