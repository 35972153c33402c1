"""The search programs of BLAST+."""

from collections.abc import Mapping, Sequence
from typing import Any

from cyblast.api.errors import OptionError, Warn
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
PAIRWISE_FLAGS = ("show_gis", "line_length", "sorthits", "sorthsps")  # BLAST+ accepts them with a table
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
    _warn_in_order(given, warn)
    options = {name: value for name, value in given.items() if name not in PAIRWISE_FLAGS}
    run_job(Job(program.name, options, layout, **files), warn)


def _warn_in_order(given: Mapping[str, Any], warn: Warn) -> None:
    if "line_length" in given:
        warn("The parameter -line_length is not applicable for output formats > 4 .")
    if "sorthits" in given:
        warn("The parameter -sorthits is ignored for output formats > 4.")
    if 0 < given.get("max_target_seqs", given.get("num_alignments", FEW_HITS)) < FEW_HITS:
        warn(f"Examining {FEW_HITS} or more matches is recommended")
    if "sorthsps" in given:
        warn("The parameter -sorthsps is ignored for output formats != 0.")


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
