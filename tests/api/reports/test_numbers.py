import pytest

from cyblast.api.reports.numbers import LEGACY, TABULAR, coverage


@pytest.mark.parametrize(
    ("evalue", "tabular", "legacy"),
    [
        (9.9e-181, "0.0", "0.0"),
        (1e-180, "1.00e-180", "1e-180"),
        (1.54355e-79, "1.54e-79", "2e-79"),
        (0.00089, "8.90e-04", "9e-04"),
        (0.0009, "0.001", "0.001"),
        (0.0996, "0.100", "0.100"),
        (0.5, "0.50", "0.50"),
        (9.96, "10.0", "10.0"),
        (10, "10", "   10"),
        (123456.7, "123457", "123457"),
    ],
)
def test_evalues(evalue, tabular, legacy):
    assert (TABULAR.evalue(evalue), LEGACY.evalue(evalue)) == (tabular, legacy)


@pytest.mark.parametrize(
    ("bits", "tabular", "legacy"),
    [
        (7.3, " 7.3", " 7.3"),
        (99.9, "99.9", "99.9"),
        (99.95, " 99", "  99"),
        (585.874, "585", " 585"),
        (12345.6, "12345", "1.235e+04"),
        (147733, "1.477e+05", "1.477e+05"),
    ],
)
def test_bit_scores(bits, tabular, legacy):
    assert (TABULAR.bit_score(bits), LEGACY.bit_score(bits)) == (tabular, legacy)


def test_coverage_is_rounded_but_never_up_to_100():
    assert [coverage(covered, 1000) for covered in (4, 5, 985, 999, 1000)] == [0, 1, 99, 99, 100]
