import pytest

from cyblast.api.threads import thread_team
from cyblast.core.backend import Backend
from cyblast.core.division.work import ONE_THREAD, Watcher
from cyblast.core.stats.simulation import NoStatistics, Simulation, System, ungapped_statistics

UNIFORM = [0.25] * 4


def bases(reward, penalty):
    return [[reward if a == b else penalty for b in range(4)] for a in range(4)]


def simulation(reward, penalty, gaps, seed=0, threads=ONE_THREAD):
    return Simulation(System(bases(reward, penalty), UNIFORM, *gaps), seed, Backend(), threads, lambda *_: None)


@pytest.fixture(scope="module")
def run():
    return simulation(1, -1, (2, 1)).islands(0.02)


def test_a_tabulated_system_is_recovered(run):
    fit = run.chosen  # BLAST+ has 0.99, 0.17, 3.3 and -10
    assert fit.lambda_.value == pytest.approx(0.99, rel=0.03) and fit.lambda_.error < 0.02
    assert (fit.K.value, fit.alpha.value) == pytest.approx((0.17, 3.3), rel=0.25)
    assert fit in run.table


def test_threads_and_a_common_factor_change_nothing_but_the_units(run):
    fit = simulation(3, -3, (6, 3), threads=thread_team(3, Watcher())).islands(0.02).chosen
    assert (fit.cutoff, fit.islands, fit.K) == (3 * run.chosen.cutoff, run.chosen.islands, run.chosen.K)
    assert fit.lambda_.value == run.chosen.lambda_.value / 3


def test_the_direct_method_finds_the_ungapped_lambda_when_gaps_are_dear():
    fit = simulation(1, -3, (20, 20)).maxima(length=200, pairs=3000, cutoff=0)
    assert fit.scores == 3000 and abs(fit.lambda_.value - 1.374 - 2 * 1.05 / 200) < 3 * fit.lambda_.error < 0.1


def test_a_cutoff_that_few_scores_reach_is_refused():
    with pytest.raises(NoStatistics, match="best scores reach the cutoff"):
        simulation(1, -3, (20, 20)).maxima(length=100, pairs=500, cutoff=12)


@pytest.mark.parametrize(
    ("scores", "gaps", "reason"),
    [
        ((3, -1), (9, 9), "expected score of a pair of letters is 0,"),
        ((1, -1), (0, 1), "linear phase"),
        ((0, -1), (9, 9), "no pair"),
    ],
)
def test_systems_without_statistics_are_refused(scores, gaps, reason):
    with pytest.raises(NoStatistics, match=reason):
        simulation(*scores, gaps)


def test_K_does_not_depend_on_the_unit_of_the_scores():
    (lambda_, K, H), doubled = (ungapped_statistics(bases(*pair), UNIFORM, UNIFORM) for pair in ((2, -5), (4, -10)))
    assert doubled == (lambda_ / 2, K, H)
