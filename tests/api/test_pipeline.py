import itertools
import threading

import pytest

from cyblast.api import SequenceError, batches, blastp
from cyblast.api.batches import FixedBatches
from cyblast.api.search import Search
from cyblast.api.settings import resolve
from support.examples import NUCLEOTIDES, QUERY, SUBJECT

IN_BATCH = 10_000 // len(QUERY) + 1


def events(program, queries, subjects, threads, **options):
    """What a search tells, in order: warnings, the scores of each batch, and any error."""
    told = []
    settings = resolve(program, {"num_threads": threads, **options}, pytest.fail)
    if program == "blastp":
        settings = settings._replace(batch_rule=lambda _: FixedBatches(len(QUERY)))
    try:
        for batch in Search(settings, queries, None, subjects, told.append).batches():
            told.append([[hsp["score"] for hsp in alignments] for alignments in batch.alignments])
    except SequenceError as error:
        told.append(error.args)
    return told


@pytest.mark.parametrize("threads", [2, 64])
def test_warnings_and_results_come_as_with_one_thread(tmp_path, threads):
    odd = [f"{QUERY}{number}?" for number in range(5)]  # which the reader warns about
    records = "".join(f">q\n{letters}\n" for letters in [*odd, "X" * 200, *odd])
    (tmp_path / "q.fa").write_text(records)
    expected = events("blastp", tmp_path / "q.fa", [SUBJECT], 1)
    assert [type(event) for event in expected[:4]] == [str, list, str, list]
    assert events("blastp", tmp_path / "q.fa", [SUBJECT], threads) == expected


def test_the_batches_before_a_faulty_query_are_given():
    def queries():
        yield from [QUERY] * 5
        raise SequenceError("faulty")

    told = events("blastp", queries(), [SUBJECT], 3)
    assert (len(told), told[-1]) == (6, ("faulty",))


def test_the_batches_of_blastn_adapt_as_with_one_thread(monkeypatch):
    monkeypatch.setattr(batches, "LEAST_TARGET", 1000)
    expected = events("blastn", NUCLEOTIDES, NUCLEOTIDES, 1, max_target_seqs=1)
    assert len({len(batch) for batch in expected}) > 2
    assert events("blastn", NUCLEOTIDES, NUCLEOTIDES, 3, max_target_seqs=1) == expected


@pytest.mark.parametrize(("threads", "most_ahead"), [(1, 1), (3, 3), (64, 8)])
def test_few_batches_are_read_ahead_and_closing_ends_their_threads(threads, most_ahead):
    read, before = itertools.count(), set(threading.enumerate())
    with blastp((QUERY for _ in read), subjects=[SUBJECT], num_threads=threads) as results:
        assert next(results).id == "Query_1"
        assert next(read) <= most_ahead * IN_BATCH
    assert set(threading.enumerate()) <= before
