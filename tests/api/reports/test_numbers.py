import math
import random

import pytest

from cyblast.api.reports.numbers import LEGACY, TABULAR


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


def test_rounding_is_that_of_printf_even_at_ties_and_powers_of_ten():
    rng = random.Random(1)
    round_values = [
        float(f"{digits}e-{power}") for digits in (1, 1.005, 2.125, 2.5, 9.5, 9.995) for power in range(5, 180)
    ]
    values = [math.nextafter(value, toward) for value in round_values for toward in (0, value, 1)]
    for value in values + [10 ** rng.uniform(-180, -4) for _ in range(20_000)]:
        assert (TABULAR.evalue(value), LEGACY.evalue(value)) == (f"{value:.2e}", f"{value:.0e}")
    for value in [twentieths / 20 for twentieths in range(1998)] + [rng.uniform(-5, 99.9) for _ in range(20_000)]:
        assert TABULAR.bit_score(value) == f"{value:4.1f}"
    assert [TABULAR.evalue(value) for value in (10.5, 11.5, 1e22)] == ["10", "12", f"{1e22:.0f}"]
