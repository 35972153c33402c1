import pytest

from cyblast.api import blastn
from cyblast.api.errors import OptionError
from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.api.tables import table_rows
from support.examples import GENE


def test_every_tabulated_system_and_its_double_has_statistics():
    for row in table_rows("nucleotide-gapped-parameters")[1:]:
        for factor in (1, 2):
            reward, penalty, *gaps = (factor * int(number) for number in row[:4])
            scoring = nucleotide_scoring(reward, penalty, tuple(gaps))
            assert scoring.has_gapped_statistics and scoring.even_scores_only == (row[9] == "1"), row


def test_a_common_factor_changes_raw_scores_but_not_bits():
    plain, doubled = (
        next(blastn([GENE], subjects=[GENE], reward=factor, penalty=-2 * factor)).hits[0].hsps[0] for factor in (1, 2)
    )
    assert (doubled.score, doubled.bit_score) == (2 * plain.score, plain.bit_score)


def test_high_gap_costs_take_the_ungapped_statistics():
    assert [nucleotide_scoring(2, -3, gaps).has_gapped_statistics for gaps in ((6, 2), (6, 4))] == [True, False]


def test_without_gaps_any_scores_serve_but_lengths_are_not_adjusted():
    assert [nucleotide_scoring(reward, -3, None).adjusts_lengths for reward in (2, 5)] == [True, False]


@pytest.mark.parametrize(
    ("system", "message"),
    [
        ((5, -3, (5, 2)), "scores 5 and -3 are not supported.*1/-1, 1/-2, .*5/-4, and their multiples"),
        ((1, -5, (5, 2)), "values 5 and 2 are not supported.*are 0/0, 3/3, and any from 3/3 up"),
        ((2, -10, (3, 3)), "are 0/0, 6/6, and any from 6/6 up"),
        ((1, -2, (3, 0)), "values 3 and 0 are not supported"),
    ],
)
def test_a_refusal_lists_what_is_supported(system, message):
    with pytest.raises(OptionError, match=message):
        nucleotide_scoring(*system)
