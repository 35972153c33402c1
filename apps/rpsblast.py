"""rpsblast: proteins against a database of profiles."""

from collections.abc import Sequence

from cyblast.api.errors import Warn
from cyblast.api.rps.search import ProfileSearch
from cyblast.api.settings import Settings, resolve
from cyblast.apps import flags
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.job import Job, job_of, run_job
from cyblast.apps.streams import warner
from cyblast.apps.values import BOOLEAN, SEG, SWITCH, TEXT, Kind

_MODES = {"1": 1, "T": 1, "t": 1, "2": 2, "3": 3}  # by the first character; any other means 0
_COMPOSITION = Flag(
    "comp_based_stats",
    Kind("mode", lambda text: _MODES.get(text[:1], 0)),
    "Allow for amino-acid composition: 1 or T by remaking the scores for each query, 0, F or D not so. Default: 1.",
)
_DATABASE = Flag("db", TEXT, "A database of profiles from makeprofiledb, or several in one argument.", required=True)


def profile_program(name: str, description: str, hits: Sequence[Flag], own: dict[str, tuple[Flag, ...]]) -> Program:
    def only(section: Sequence[Flag], *names: str) -> tuple[Flag, ...]:
        return tuple(flag for flag in section if flag.name in names)

    sections = {
        "Input": (_DATABASE, *only(flags.INPUT, "query", "query_loc", "parse_deflines")),
        "Search": (
            *only((*flags.SEEDING, *flags.GAPS), "window_size", "xdrop_ungap", "xdrop_gap", "xdrop_gap_final"),
            _COMPOSITION,
            Flag("sum_stats", BOOLEAN, "false only: the alignments with one profile are not linked."),
        ),
        "Masks": (
            Flag("seg", SEG, "Mask low-complexity parts of queries: yes, no (the default), or 'window low high'."),
            Flag("lcase_masking", SWITCH, "Mask the lower-case letters of queries."),
            Flag("soft_masking", BOOLEAN, "If true, masks only show in the report. Default: false."),
        ),
        "Hits and E-values": tuple(hits),
    }
    program = flags.search_program(
        name, description, sections | own, ("use_sw_tback", "ungapped", *flags.CLUSTER_FLAGS)
    )
    del program.sections["Part of the database"]
    return program


def run_program(program: Program, arguments: Sequence[str]) -> None:
    given = read_command_line(program, arguments)
    if given.pop("sum_stats", False):
        raise UsageError(f"-sum_stats true is not supported by cyblast {program.name}")
    warn = warner(program.name)
    run_job(job_of(program.name, given, arguments, warn), warn, _start)


PROGRAM = profile_program("rpsblast", "Reverse Position Specific BLAST", flags.HITS, {})


def run(arguments: Sequence[str]) -> None:
    run_program(PROGRAM, arguments)


def _start(job: Job, warn: Warn) -> tuple[Settings, ProfileSearch]:
    assert job.db is not None
    search = ProfileSearch(resolve(job.program, job.options, warn), job.query, job.db, warn)
    return search.settings, search
