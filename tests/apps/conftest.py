from functools import partial
from pathlib import Path

import pytest

from support.command import run_cyblast
from support.examples import QUERY, SUBJECT


@pytest.fixture
def cyblast(capfd):
    """Runs a command line in a folder that holds q.fa and s.fa, with one protein each."""
    Path("q.fa").write_text(f">q\n{QUERY}\n")
    Path("s.fa").write_text(f">s\n{SUBJECT}\n")
    return partial(run_cyblast, capfd=capfd)
