import gc
import os
import sys
import threading
from contextlib import suppress

import pytest

from cyblast.api import BlastError, SearchError, SequenceError, blastn, blastp, blastx, psiblast, tblastn
from support.every_program import CODING
from support.examples import GENE, QUERIES, QUERY


def test_a_search_that_has_failed_never_seems_to_have_ended():
    results = blastp([QUERY] * 100 + ["??????"], subjects=[QUERY])
    with pytest.raises(SequenceError):
        list(results)
    with pytest.raises(SearchError, match="ended by SequenceError, so its results are incomplete"):
        list(results)


def search_and_fail():
    for search, query, subject in (
        (blastp, QUERY[:30], QUERY[:40]),
        (blastn, GENE, GENE),
        (blastx, CODING, QUERY[:30]),
        (tblastn, QUERY[:30], CODING),
        (psiblast, QUERY[:30], QUERY[:40]),
    ):
        assert next(search([query], [subject, subject], num_threads=2)).format(6)
    blastp(QUERIES, [QUERY])  # dropped with its file open
    for query, database in ((["??????"], [QUERY]), ([QUERY], "missing")):
        with suppress(BlastError):
            list(blastp(query, database))


def test_searches_leave_no_objects_files_or_threads_behind():
    def holdings(rounds):
        for _ in range(rounds):
            search_and_fail()
        gc.collect()
        return len(gc.get_objects()), sys.getallocatedblocks(), len(os.listdir("/dev/fd")), threading.active_count()

    rounds = 30
    before, after = holdings(5), holdings(rounds)
    assert after[0] - before[0] < rounds
    assert after[1] - before[1] < 8 * rounds  # one block for each search
    assert after[2] <= before[2] and after[3] <= before[3]
