import pytest

from cyblast.api.errors import SequenceError
from cyblast.api.queries import read_batch
from cyblast.api.settings import resolve


def batches(lengths, size, settings):
    entries = iter([(b" read%d  title" % length, bytes(length), []) for length in lengths])
    return list(iter(lambda: read_batch(entries, size, 1, settings)[0].lengths, []))


def test_a_batch_ends_with_the_query_that_reaches_the_size():
    assert batches((4, 6, 9, 30, 0, 1), 10, resolve("blastn", {}, pytest.fail)) == [[4, 6], [9, 30], [0, 1]]


def test_whole_queries_count_unless_they_end_before_the_location():
    settings = resolve("blastn", {"query_loc": (8, 9)}, pytest.fail)
    assert batches((6, 6, 9, 9, 20), 10, settings) == [[6, 6, 9, 9], [20]]


def test_queries_are_numbered_across_batches_and_named_by_their_first_word():
    entries = [(b" one  title", b"", []), (b"", b"", [])]
    batch, _ = read_batch(entries, 10, 7, resolve("blastn", {}, pytest.fail))
    assert [batch.stand_in(index) for index in (0, 1)] == ["one", ""]
    assert [batch[index].defline.seqid for index in (0, 1)] == ["one", "Query_8"]


def test_a_query_whose_scores_could_overflow_is_refused_by_name():
    settings = resolve("blastn", {"reward": 100, "penalty": -100, "ungapped": True}, pytest.fail)
    with pytest.raises(SequenceError, match=r"Query_2 read10000001 .* more than the 10000000 "):
        batches((5, 10**7 + 1), 10, settings)
