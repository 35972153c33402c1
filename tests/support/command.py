"""Running the command line, in this process or as a child."""

import shlex
import sys
from typing import NamedTuple

from cyblast.apps.main import main

CYBLAST = [sys.executable, "-c", "import sys; from cyblast.apps.main import main; sys.exit(main())"]


class Outcome(NamedTuple):
    code: int
    out: str
    err: str


def run_cyblast(command, capfd):
    return Outcome(main(shlex.split(command)), *capfd.readouterr())
