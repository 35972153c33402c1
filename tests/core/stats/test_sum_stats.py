from math import exp

import pytest

from cyblast.core.stats.sum_stats import evalue, p_value

CAP = 2147483647


@pytest.mark.parametrize(
    ("count", "total", "expected"),
    [
        (2, -1.3, 0.77052),
        (2, 5, 0.0168448675),
        (3, 4.2, 0.031104),
        (4, 30, 1.754554307e-11),
        (5, -8, 0.9362512161),
        (5, 10, 2.997102382e-4),
        (8, 100, 1.743489281e-38),
    ],
)
def test_p_values_equal_those_of_blast(count, total, expected):
    assert p_value(count, total) == pytest.approx(expected, rel=1e-8, abs=0)


@pytest.mark.parametrize(("count", "last_knot"), [(2, 0.01669), (3, 0.0001682), (4, 2.658e-07)])
def test_the_tables_reach_from_certainty_to_the_formula(count, last_knot):
    end = count * count + count - 1
    assert p_value(count, -2 * count) == 1
    assert p_value(count, end - 2e-15) == pytest.approx(last_knot)
    assert p_value(count, end) == pytest.approx(last_knot, rel=0.06)


@pytest.mark.parametrize("count", [2, 3, 4, 5, 9, 30, 120, 1000])
def test_p_values_fall_from_one_to_zero(count):
    values = [p_value(count, count * step) for step in (-10, -1, 0, 1, 3, 1000)]
    assert values == sorted(values, reverse=True)
    assert (values[0], values[-1]) == (1, 0)


def test_a_bounded_pair():
    assert evalue(2, 170.952148, 77 * 3172, 6763449, 0.1, 2500) == pytest.approx(1.608669e-61, rel=1e-6, abs=0)


def test_an_unbounded_pair():
    assert 2 * evalue(2, 35.781081, 765 * 7173, 67775940, 0.5) == pytest.approx(1.174858, rel=1e-6)


def test_a_lone_hsp_pays_for_the_decay_only():
    assert evalue(1, 20, 5, 1e6, 0.5) == evalue(1, 20, 7, 1e6, 0.5, 2500) == pytest.approx(2e6 * exp(-20))


@pytest.mark.parametrize(("count", "nats"), [(1, -50), (2, -50), (1100, 1e6)])
def test_hopeless_and_huge_sets_get_the_largest_evalue(count, nats):
    assert evalue(count, nats, 1e4, 1e6, 0.5) == CAP
