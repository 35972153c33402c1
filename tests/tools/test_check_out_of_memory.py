import re
import subprocess
import sys

import pytest

from check_out_of_memory import Outcome, verdict
from support.examples import ROOT

WHOLE = Outcome(0, b"first\nsecond\n", b"")


@pytest.mark.skipif(sys.platform != "linux", reason="the tool replaces operator new as only Linux lets it")
def test_a_failure_of_any_allocation_of_a_search_is_exit_code_4():
    command = [sys.executable, ROOT / "tools/check_out_of_memory.py", "blastp", "--by", "new", "--threads", "1"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert int(re.search(r"(\d+) refused", done.stdout)[1]) > 50


@pytest.mark.parametrize(
    "outcome",
    [
        Outcome(0, b"first\n", b""),
        Outcome(-6, b"", b"terminate called after throwing an instance of 'std::bad_alloc'\n"),
        Outcome(4, b"", b"Exception ignored\nTraceback\nMemoryError\nBLAST ran out of memory\n"),
    ],
)
def test_a_shorter_answer_an_abort_and_a_swallowed_error_are_wrong(outcome):
    assert verdict(outcome, WHOLE) == "WRONG"
