"""blastall, which ran all five searches before BLAST+."""

from collections.abc import Sequence

from cyblast.apps.blastplus import run_search
from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Program
from cyblast.apps.job import Job
from cyblast.apps.legacy import legacy_job, meanings
from cyblast.apps.legacy_flags import FILES, IDLE, REPORT, SEARCH
from cyblast.apps.streams import warner

BLASTALL = Program(
    "blastall",
    "Legacy flags, defaults and reports for the searches of BLAST",
    {"Input": FILES, "Output": REPORT, "Search": SEARCH, "Without effect": IDLE},
)


def run(arguments: Sequence[str]) -> None:
    run_search(translate(arguments), warner(BLASTALL.name))


def translate(arguments: Sequence[str]) -> Job:
    values = meanings(BLASTALL, read_legacy_command_line(BLASTALL, arguments))
    search = values.pop("program")
    if search == "psitblastn":
        if "in_pssm" not in values:
            raise UsageError("-p psitblastn requires -R, the profile to search with")
        profile = {"in_pssm": values.pop("in_pssm")}  # it holds the query, so -i is not read
        job = legacy_job(BLASTALL, "tblastn", values)
        return job._replace(options=job.options | profile)
    return legacy_job(BLASTALL, search, values)
