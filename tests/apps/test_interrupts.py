import signal
import subprocess
import sys

import pytest

pytestmark = pytest.mark.unsanitized  # ThreadSanitizer holds signals back until the step has ended

SCRIPT = """
import os, signal, time
from cyblast.apps.interrupts import limit_wait_after_interrupt
signal.signal(signal.SIGINT, {handler})
limit_wait_after_interrupt()
os.kill(os.getpid(), signal.SIGINT)
time.sleep({seconds})
"""


def run(handler, seconds):
    script = SCRIPT.format(handler=handler, seconds=seconds)
    return subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=False)


def test_python_is_told_and_the_process_ends_even_if_it_goes_on():
    ended = run("lambda *_: print('told', flush=True)", 600)
    assert (ended.returncode, ended.stdout) == (-signal.SIGINT, "told\n")


def test_a_process_that_ignores_ctrl_c_is_left_alone():
    assert run("signal.SIG_IGN", 1).returncode == 0
