"""The search programs of BLAST+."""

from collections.abc import Sequence

from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import PROGRAMS
from cyblast.apps.job import job_of, run_job
from cyblast.apps.streams import warner


def run(name: str, arguments: Sequence[str]) -> None:
    given = read_command_line(PROGRAMS[name], arguments)
    if given.pop("use_index", False):
        raise UsageError(f"-use_index true is not supported by cyblast {name}")
    warn = warner(name)
    run_job(job_of(name, given, arguments, warn), warn)
