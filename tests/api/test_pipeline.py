import itertools
import random
import threading

import pytest

from cyblast.api import SequenceError, batches, blastp
from cyblast.api.batches import AdaptiveBatches, FixedBatches
from cyblast.api.progress import Monitor
from cyblast.api.records import Diagnostics
from cyblast.api.search import Search
from cyblast.api.settings import resolve
from cyblast.core.division.work import Task
from support.examples import NUCLEOTIDES, QUERY, SUBJECT
from support.nucleotides import random_dna

IN_BATCH = 10_000 // len(QUERY) + 1


def events(program, queries, subjects, threads, batch_rule=None, **options):
    """What a search tells, in order: warnings, the scores of each batch, any error, and the counts of its work."""
    told = []
    settings = resolve(program, {"num_threads": threads, **options}, pytest.fail)
    if program == "blastp":
        settings = settings._replace(batch_rule=lambda _: FixedBatches(len(QUERY)))
    search = Search(
        settings._replace(batch_rule=batch_rule or settings.batch_rule), queries, None, subjects, told.append
    )
    try:
        for batch in search.batches():
            told.append([[hsp["score"] for hsp in alignments] for alignments in batch.alignments])
    except SequenceError as error:
        told.append(error.args)
    return [*told, search.diagnostics()]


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
    assert (len(told), told[-2]) == (7, ("faulty",))


def test_the_batches_of_blastn_adapt_as_with_one_thread(monkeypatch):
    monkeypatch.setattr(batches, "LEAST_TARGET", 1000)
    expected = events("blastn", NUCLEOTIDES, NUCLEOTIDES, 1, max_target_seqs=1)
    assert len({len(batch) for batch in expected[:-1]}) > 2
    assert events("blastn", NUCLEOTIDES, NUCLEOTIDES, 3, max_target_seqs=1) == expected


@pytest.mark.parametrize("threads", [2, 5])
def test_batches_that_were_cut_on_a_wrong_guess_are_cut_anew(monkeypatch, tmp_path, threads):
    """Reads that find nothing keep the size at its limit, and those that find much bring it down."""
    monkeypatch.setattr(batches, "LEAST_TARGET", 20)
    monkeypatch.setattr(batches, "SEGMENTS_PER_LETTER", 1)
    rng, subject = random.Random(1), random_dna(random.Random(2), 300)
    reads = [subject[:60] if number % 50 > 40 else random_dna(rng, 60) for number in range(200)]
    (tmp_path / "q.fa").write_text(
        "".join(f">q\n{read}{'?' * (rng.random() < 0.04)}\n" for read in reads) + ">\n(&%#@)"
    )
    abandoned = []
    monkeypatch.setattr(Monitor, "abandon_batch", lambda monitor: abandoned.append(monitor._batches.pop()))
    monkeypatch.setattr(Task, "is_done", lambda _: False)  # so that as many as allowed are read ahead

    def told(threads):
        return events("blastn", tmp_path / "q.fa", [subject] * 20, threads, lambda _: AdaptiveBatches(1300, 0))

    expected = told(1)
    assert {type(event) for event in expected} == {str, list, tuple, Diagnostics}
    assert not abandoned
    assert told(threads) == expected
    assert abandoned


def test_the_reads_of_a_batch_are_traced_in_parts_with_the_same_results():
    subject = random_dna(random.Random(3), 2000)
    reads = [subject[start : start + 40 + start % 7] for start in range(0, 1900, 20)]
    assert events("blastn", reads, [subject] * 2, 2) == events("blastn", reads, [subject] * 2, 1)


@pytest.mark.parametrize(("threads", "most_ahead"), [(1, 1), (3, 3), (64, 8)])
def test_few_batches_are_read_ahead_and_closing_ends_their_threads(threads, most_ahead):
    read, before = itertools.count(), set(threading.enumerate())
    with blastp((QUERY for _ in read), subjects=[SUBJECT], num_threads=threads) as results:
        assert next(results).id == "Query_1"
        assert next(read) <= most_ahead * IN_BATCH
    assert set(threading.enumerate()) <= before
