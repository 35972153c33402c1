"""The search programs of BLAST+."""

from collections.abc import Sequence

from cyblast.api.errors import OptionError
from cyblast.api.reports.tabular import Layout, parse_layout
from cyblast.apps import usage
from cyblast.apps.arguments import parse_arguments
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Program
from cyblast.apps.job import Job, run_job, warner
from cyblast.apps.streams import print_text
from cyblast.apps.values import integer

TABULAR_FORMAT = 6
FILE_FLAGS = ("query", "db", "subject", "out")
PAIRWISE_FLAGS = {  # BLAST+ accepts them with a table, most with a warning
    "show_gis": "",
    "line_length": "The parameter -line_length is not applicable for output formats > 4 .",
    "sorthits": "The parameter -sorthits is ignored for output formats > 4.",
    "sorthsps": "The parameter -sorthsps is ignored for output formats != 0.",
}
FEW_HITS = 5


def run(program: Program, arguments: Sequence[str]) -> None:
    if "-version" in arguments:
        return print_text(usage.version(program))
    given = parse_arguments(program, arguments)
    if "h" in given:
        return print_text(f"{usage.synopsis(program)}\n\nUse -help to see what each flag does.")
    if "help" in given:
        return print_text(usage.manual(program))
    if given.pop("use_index", False):
        raise UsageError(f"-use_index true is not supported by cyblast {program.name}")
    warn = warner(program.name)
    layout = _layout(given.pop("outfmt", None))
    files = {name: given.pop(name) for name in FILE_FLAGS if name in given}
    for name, warning in PAIRWISE_FLAGS.items():
        if given.pop(name, None) is not None and warning:
            warn(warning)
    if 0 < given.get("max_target_seqs", given.get("num_alignments", FEW_HITS)) < FEW_HITS:
        warn(f"Examining {FEW_HITS} or more matches is recommended")
    run_job(Job(program.name, given, layout, **files), warn)


def _layout(outfmt: str | None) -> Layout:
    if outfmt is None:
        raise UsageError("the default report, -outfmt 0, is not supported by cyblast; pass -outfmt 6 for a table")
    word, _, specification = outfmt.strip().partition(" ")
    try:
        number = integer(word)
    except ValueError:
        raise OptionError(f"{word!r} is not a valid output format") from None
    if number != TABULAR_FORMAT:
        raise UsageError(f"-outfmt {number} is not supported by cyblast; pass -outfmt 6 for a table")
    return parse_layout(specification)
