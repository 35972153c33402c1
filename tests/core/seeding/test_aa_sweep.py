import pytest

from cyblast.core.backend import Backend
from cyblast.core.options import DatabaseSize
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.seeding.aa_replay import PlainSeeder
from cyblast.core.seeding.aa_sweep import Sweeper, SweepProfile
from support.proteins import QUERY, VECTOR_BACKENDS, source_of
from support.seeding import SETTINGS, problem, words_of

pytestmark = pytest.mark.parametrize("backend", VECTOR_BACKENDS)


def assert_sweep_is_exact(backend, words, subjects, spacing=4, clip=3):
    expected = PlainSeeder(words).segments(subjects)
    sweeper = Sweeper(SweepProfile(QueryRows(words), Backend(backend), spacing, clip))
    assert sweeper.segments(subjects) == expected
    assert sweeper.segments(subjects) == expected, "the earlier subjects left a trace"
    return len(expected)


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.parametrize(("spacing", "clip"), [(1, 17), (2, 4), (4, 3)])
def test_sweep_equals_the_plain_seeder(backend, setting, spacing, clip):
    problems = [problem(seed, **SETTINGS[setting]) for seed in range(100 * spacing, 100 * spacing + 8)]
    sweepable = [(words, subjects) for words, subjects in problems if QueryRows(words).are_bounded]
    assert sum(assert_sweep_is_exact(backend, *case, spacing, clip) for case in sweepable) > 5


@pytest.mark.parametrize("length", [25, 26, 27, 58, 59, 200, 409, 410, 411, 826, 827, 1700])
def test_lengths_around_the_size_of_a_vector_and_a_tile(backend, length):
    assert sum(assert_sweep_is_exact(backend, *problem(seed, [length])) for seed in range(4)) > 0


@pytest.mark.parametrize("padding", range(4))
def test_a_segment_at_the_very_end_of_both_sequences(backend, padding):
    words = words_of([QUERY + "CYHWWA"], DatabaseSize(10**9, 10**6))
    assert assert_sweep_is_exact(backend, words, source_of(["P" * padding + "CYHWWA"])) == 1


def test_scores_that_saturate_and_more_peaks_than_fit_at_once(backend):
    words = words_of([QUERY * 20 + "W" * 300])
    assert assert_sweep_is_exact(backend, words, source_of(["W" * 300, QUERY * 3])) > 500


def test_a_cutoff_too_low_for_the_spacing_is_refused(backend):
    with pytest.raises(ValueError, match="too low"):
        SweepProfile(QueryRows(words_of([QUERY], DatabaseSize(10, 1))), Backend(backend), 4, 10)
