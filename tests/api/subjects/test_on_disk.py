import os
import subprocess
from pathlib import Path

import pytest

from cyblast.api import Database, DatabaseError, blastp, psiblast
from support.building import make, numbered
from support.command import CYBLAST
from support.examples import QUERY


@pytest.fixture
def database():
    """Its files are too large to be copied into memory."""
    return make(numbered(1, QUERY, "hit") + numbered(2500, "GGGGGGGGGG"), lcase_masking=True, blastdb_version=4)


def test_searches_go_on_when_the_database_is_replaced(database):
    make(numbered(1), max_file_sz=1)
    (result,) = blastp([QUERY], database, db_soft_mask="lower_case", evalue=1e-5)
    assert ([hit.id for hit in result.hits], len(Database("db"))) == (["hit0"], 1)


@pytest.mark.parametrize("path", ["db.pin", "db.psq"])
def test_a_mapped_file_that_has_shrunk_is_refused_before_it_is_read(database, path):
    os.truncate(path, 0)
    for read in (lambda: database.sequence(2000), lambda: database[2000], lambda: blastp([QUERY], database)):
        with pytest.raises(DatabaseError, match=f"{path} has been truncated"):
            read()


@pytest.mark.parametrize("search", [blastp, psiblast])
def test_results_are_not_given_from_a_file_that_was_written_over(database, search):
    results = search([QUERY], database)
    os.utime("db.psq", (0, 0))
    with pytest.raises(DatabaseError, match=r"db\.psq has been truncated or written to"):
        list(results)


def test_a_program_exits_with_2_if_a_file_shrinks_under_a_search(database):
    shrink = "from cyblast.core.engine import Engine; import os; run = Engine.search"
    shrink += "; Engine.search = lambda *given: (os.truncate('db.psq', 0), run(*given))[1]; "
    command = [*CYBLAST[:-1], shrink + CYBLAST[-1], "blastp", "-db", "db"]
    done = subprocess.run(command, input=QUERY, capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (2, "")
    assert done.stderr.startswith(f"BLAST Database error: {Path('db.psq').resolve()} can no longer be read")


def test_headers_that_were_written_over_are_refused(database):
    Path("db.phr").write_bytes(Path("db.phr").read_bytes().replace(b"title", b"other"))
    os.utime("db.phr", (0, 0))
    with pytest.raises(DatabaseError, match=r"db\.phr has been truncated or written to"):
        database[2000]
