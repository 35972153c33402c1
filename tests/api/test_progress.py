import io
import sys
import threading
from dataclasses import astuple
from itertools import product

import pytest
from Bio import SeqIO
from Bio.Align import substitution_matrices

from cyblast.api import BlastWarning, blastn, blastp, progress, tblastn
from cyblast.api.records import Progress
from support.examples import GENE, GENES, NUCLEOTIDE_QUERIES, NUCLEOTIDES, PROTEINS, QUERIES, QUERY, SUBJECT


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.fixture
def at_once(monkeypatch):
    monkeypatch.setattr(progress, "INTERVAL", 0)
    monkeypatch.setattr(progress, "BAR_DELAY", 0)


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize(
    ("search", "queries", "database", "total"),
    [(blastp, QUERIES, PROTEINS, 6), (tblastn, QUERY, GENES, 1), (blastn, [GENE, GENE], NUCLEOTIDES, 2)],
)
def test_progress_rises_within_a_batch(search, queries, database, total):
    reports = []
    list(search(queries, database, progress=reports.append))
    done = [report.done for report in reports]
    assert done == sorted(done)
    assert done[0] < total / 2
    assert 0.9 * total < done[-2] < total
    assert reports[-1] == Progress(done=total, total=total)


@pytest.mark.usefixtures("at_once")
def test_the_callback_runs_on_the_calling_thread():
    calls = set()
    queries = SeqIO.parse(QUERIES, "fasta")
    list(blastp(queries, PROTEINS, num_threads=3, progress=lambda at: calls.add((threading.get_ident(), at.total))))
    assert calls == {(threading.get_ident(), None)}


@pytest.mark.usefixtures("at_once")
def test_a_callback_that_raises_ends_the_search_and_its_threads():
    def interrupt(report):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(blastp(QUERIES, PROTEINS, num_threads=3, progress=interrupt))
    assert "cyblast" not in [thread.name for thread in threading.enumerate()]


@pytest.mark.usefixtures("at_once")
@pytest.mark.parametrize(
    ("stream", "option", "is_shown"),
    [(Terminal, None, True), (Terminal, False, False), (io.StringIO, None, False), (io.StringIO, True, True)],
)
def test_the_bar_is_for_terminals(stream, option, is_shown, monkeypatch):
    monkeypatch.setattr(sys, "stderr", stream())
    list(blastp(QUERIES, PROTEINS, progress=option))
    text = sys.stderr.getvalue()
    assert "/6 queries" in text if is_shown else not text


def test_a_primer_without_hits_earns_one_hint_on_a_terminal(monkeypatch):
    monkeypatch.setattr(sys, "stderr", Terminal())
    with pytest.warns(BlastWarning, match="-task blastn-short") as caught:
        list(blastn([GENE[:40], GENE[:20], GENE[:21]], GENE))
        list(blastn(GENE[:20], GENE[30:], task="blastn-short", evalue=1e-5))
    assert [(str(warning.message)[:8], warning.filename) for warning in caught] == [("Query_2:", __file__)]


def diagnostics(results):
    for _ in results:
        pass
    return results.diagnostics


def test_word_hits_are_the_pairs_of_words_that_reach_the_threshold():
    matrix = substitution_matrices.load("BLOSUM62")
    words = ([letters[at : at + 3] for at in range(len(letters) - 2)] for letters in (QUERY, SUBJECT))
    hits = sum(a == b or sum(matrix[pair] for pair in zip(a, b, strict=True)) >= 11 for a, b in product(*words))
    assert diagnostics(blastp(QUERY, SUBJECT, count_words=True)).word_hits == hits


@pytest.mark.parametrize(
    ("search", "queries", "database"), [(blastp, QUERIES, PROTEINS), (blastn, NUCLEOTIDE_QUERIES, NUCLEOTIDES)]
)
def test_each_stage_passes_on_less_and_counting_changes_only_the_seeding(search, queries, database):
    usual = diagnostics(search(queries, database, evalue=1e-10, num_threads=3))
    counted = diagnostics(search(queries, database, evalue=1e-10, count_words=True))
    assert usual.word_hits is None
    assert astuple(usual)[2:] == astuple(counted)[2:]
    assert usual.ungapped_tried >= usual.ungapped_kept
    assert list(astuple(counted)) == sorted(astuple(counted), reverse=True)
    assert counted.gapped_kept > 0
