"""The search programs of BLAST+."""

from collections.abc import Sequence

from cyblast.api.errors import Warn
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import PROGRAMS
from cyblast.apps.job import Job, job_of, run_job
from cyblast.apps.streams import warner


def run(name: str, arguments: Sequence[str]) -> None:
    given = read_command_line(PROGRAMS[name], arguments)
    if given.pop("use_index", False):
        raise UsageError(f"-use_index true is not supported by cyblast {name}")
    warn = warner(name)
    run_search(job_of(name, given, arguments, warn), warn)


def run_search(job: Job, warn: Warn) -> None:
    if "in_pssm" in job.options:
        if job.scheduler is not None:
            raise UsageError("-scheduler cannot be combined with -in_pssm")
        from cyblast.apps.psiblast import run_with_pssms

        return run_with_pssms(job, warn)
    run_job(job, warn)
