import pytest

from cyblast.api.cluster.division import LEAST_RANGE, Division, even_ranges
from support.building import make, numbered

SLOTS = ["a", "a", "b", "c"]


def source_of(fasta, **options):
    return make(fasta, **options)._subjects.source


def test_ranges_have_about_the_same_letters_across_volumes():
    source = source_of(numbered(10, "M" * 999) + numbered(100, "K" * 99), max_file_sz=7000)
    assert source.locate(109)[0] > 1
    assert even_ranges(source, 4) == [range(5), range(5, 10), range(10, 60), range(60, 110)]


def test_no_range_is_empty():
    assert even_ranges(source_of(numbered(2)), 5) == [range(1), range(1, 2)]


def test_a_worker_keeps_its_subjects():
    division = Division(source_of(numbered(8)), 32, "subjects", False)
    first = division.portions([10], SLOTS)
    assert [(portion.oids.start, worker) for portion, worker in first] == [(0, "a"), (2, "a"), (4, "b"), (6, "c")]
    assert division.portions([20], SLOTS) == first


def test_whole_batches_take_turns():
    division = Division(source_of(numbered(8)), 32, "queries", False)
    assert [worker for _ in range(5) for _, worker in division.portions([10, 10], SLOTS)] == [*SLOTS, "a"]


@pytest.mark.parametrize(("letters", "parts", "ranges"), [(32, 4, 1), (2 * LEAST_RANGE, 2, 2), (9 * LEAST_RANGE, 1, 4)])
def test_by_default_the_size_decides_and_the_queries_fill_the_other_slots(letters, parts, ranges):
    portions = [
        portion for portion, _ in Division(source_of(numbered(8)), letters, None, True).portions([5] * 8, SLOTS)
    ]
    assert (len({each.queries for each in portions}), len({each.oids for each in portions})) == (parts, ranges)
    assert len(portions) == len(SLOTS)
