import pytest

from cyblast.core.options import Linking
from support.blastn import QUERY, SUBJECT, prepare, search
from support.nucleotides import reverse_complement


@pytest.mark.parametrize(
    ("task", "ungapped_lambda", "adjustment", "space", "cutoff", "drops"),
    [
        ("megablast", 1.332705763, 7, 6972, 5, (5, 13, 54)),
        ("blastn", 0.633731443, 8, 6806, 10, (22, 33, 110)),
        ("blastn-short", 1.374063122, 6, 7140, 5, (11, 15, 50)),
    ],
)
def test_the_parameters_of_a_known_pair(task, ungapped_lambda, adjustment, space, cutoff, drops):
    program, contexts = prepare([QUERY], [SUBJECT], task)
    for strand in contexts:
        assert strand["ungapped_lambda"] == pytest.approx(ungapped_lambda, abs=1e-8)
        assert (strand["length_adjustment"], strand["search_space"]) == (adjustment, space)
        assert strand["gapped_cutoff"] == strand["ungapped_cutoff"] == cutoff
        assert (strand["ungapped_drop"], *program.parameters.drops(contexts)) == drops


@pytest.mark.parametrize(("task", "trigger"), [("megablast", 13), ("blastn", 28)])
def test_a_given_cutoff_replaces_that_of_the_evalue(task, trigger):
    context = prepare([QUERY], [SUBJECT], task, min_raw_gapped_score=60)[1][0]
    assert (context["gapped_cutoff"], context["ungapped_cutoff"]) == (60, trigger)


def test_linking_keeps_weak_hsps_but_asks_more_of_ungapped_segments():
    def cutoffs(name, **changes):
        searches = (prepare([QUERY], [SUBJECT], "blastn", linking=each, **changes) for each in (None, Linking(0, 0.5)))
        return [contexts[0][name] for _, contexts in searches]

    assert cutoffs("gapped_cutoff", evalue=1e-30) == [124, 15]
    assert cutoffs("ungapped_cutoff", gapped=False, evalue=1e-30) == [18, 19]


def test_n_does_not_count_but_other_ambiguous_letters_do():
    _, contexts = prepare([QUERY, QUERY + "NNNN", QUERY + "RRRR", "NNNN"], [SUBJECT], "blastn", strands=(1,))
    plain, with_n, with_r, _ = (context["ungapped_lambda"] for context in contexts)
    assert plain == with_n < with_r
    assert not contexts[3]["valid"]


def test_scores_outside_the_tables_have_no_length_adjustment():
    context = prepare([QUERY], [SUBJECT], "blastn", gapped=False, scores=(3, -7, None))[1][0]
    assert (context["length_adjustment"], context["search_space"]) == (0, 91 * 90)


@pytest.mark.parametrize(("query", "first"), [("GGTTGTACTGTACAGGAACTTAT", 1), ("TGTACATCCTTTCCGCCCACTTG", -1)])
def test_rounding_errors_put_the_strands_in_the_order_of_blast_plus(query, first):
    (found,) = search([query], [query + reverse_complement(query)], "blastn-short", evalue=1e-7)
    assert [hsp["subject_strand"] for hsp in found] == [first, -first]
