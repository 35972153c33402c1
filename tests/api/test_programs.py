import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from itertools import repeat
from pathlib import Path

import pytest
from Bio.Align import substitution_matrices

import cyblast.api
from cyblast.api import BlastWarning, Database, OptionError, blastp
from support.examples import PROTEINS, QUERIES, QUERY, SUBJECT


def test_every_public_name_can_be_imported():
    assert sorted(cyblast.api.__all__) == sorted(cyblast.api._MODULES)
    assert [name for name in cyblast.api.__all__ if not hasattr(cyblast.api, name)] == []
    assert not hasattr(cyblast.api, "blastz")


def test_a_search_needs_neither_biopython_nor_numpy():
    code = (
        f"import sys; from cyblast.api import blastp; print(len(next(blastp({QUERY!r}, {SUBJECT!r}))), "
        "*sys.modules.keys() & {'Bio', 'numpy', 'tqdm', 'jinja2'})"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "1\n"


def test_remembered_options_still_heed_the_environment_and_their_types(monkeypatch):
    assert "2.17" in next(blastp(QUERY, SUBJECT, max_hsps=1)).format(7)
    monkeypatch.setenv("CYBLAST_RELEASE", "2.12")
    assert "2.12" in next(blastp(QUERY, SUBJECT, max_hsps=1)).format(7)
    with pytest.raises(OptionError):
        blastp(QUERY, SUBJECT, max_hsps=True)


def test_options_that_draw_a_warning_draw_it_each_time():
    for _ in range(2):
        with pytest.warns(BlastWarning, match="num_descriptions"):
            blastp(QUERY, SUBJECT, num_descriptions=5)


def test_one_database_serves_many_threads():
    database = Database(PROTEINS)
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda _: list(blastp(QUERIES, database, evalue=1e-20)), range(4)))
    assert found == [list(blastp(QUERIES, PROTEINS, evalue=1e-20))] * 4


def test_no_thread_outlives_closed_results():
    before = set(threading.enumerate())
    with blastp(repeat(QUERY), [SUBJECT] * 4, num_threads=3) as results:
        next(results)
    assert set(threading.enumerate()) <= before


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="counts open files through /proc")
@pytest.mark.parametrize("taken", [0, 1])
def test_closing_the_results_closes_the_file_of_queries(taken):
    before = len(os.listdir("/proc/self/fd"))
    with blastp(PROTEINS, SUBJECT) as results:
        for _ in range(taken):
            next(results)
    assert len(os.listdir("/proc/self/fd")) <= before


def test_a_matrix_file_is_read_anew_for_each_search():
    scores = []
    for name in ("BLOSUM62", "PAM30"):
        Path("mine").write_text(format(substitution_matrices.load(name), "%i"))
        scores.append(next(blastp([QUERY], [QUERY], matrix="mine", ungapped=True, comp_based_stats=0))[0][0].score)
    assert scores[0] < scores[1]
