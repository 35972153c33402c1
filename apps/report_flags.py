"""From the flags that shape a report to its options, with BLAST+'s warnings about those that do not apply."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from cyblast.api.errors import OptionError, Warn
from cyblast.api.reports.report import LAST_TEXT_FORMAT, WRITERS, ReportOptions, hitlist_size
from cyblast.apps.failures import UNEXPECTED, Failure
from cyblast.apps.flags import OUTPUT
from cyblast.apps.values import integer

LAST_FORMAT = max(WRITERS)
FEW_HITS = 5
COUNT_FLAGS = ("max_target_seqs", "num_descriptions", "num_alignments")


def take_report_options(given: dict[str, Any], arguments: Sequence[str], warn: Warn) -> ReportOptions:
    """Remove the flags of `flags.OUTPUT` from `given`. If they limit the hits, `max_target_seqs` takes their place.

    `arguments` is the whole command line, which some reports quote.
    """
    typed = {flag.name: given.pop(flag.name) for flag in OUTPUT if flag.name in given}
    if "max_target_seqs" in given:
        typed.update(dict.fromkeys(COUNT_FLAGS, given["max_target_seqs"]))
    number, specification = _format(typed.pop("outfmt", "0"))
    chosen = {name: value for name, value in typed.items() if name in ReportOptions._fields}
    options = ReportOptions(format=number, specification=specification, arguments=tuple(arguments), **chosen)
    size = hitlist_size(options)
    for message in _warnings(number, typed, size):
        warn(message)
    if size == 0:
        raise OptionError("No hits are being saved")
    if typed.keys() & COUNT_FLAGS:
        given["max_target_seqs"] = size
    return options


def _format(outfmt: str) -> tuple[int, str]:
    word, _, specification = outfmt.strip().partition(" ")
    try:
        number = integer(word)
    except ValueError:
        raise OptionError(f"{word!r} is not a valid output format") from None
    if not 0 <= number <= LAST_FORMAT:
        raise Failure(UNEXPECTED, f"Error: Formatting choice is out of range: -outfmt takes 0 to {LAST_FORMAT}")
    return number, specification


def _warnings(number: int, typed: Mapping[str, Any], size: int) -> Iterator[str]:
    """BLAST+'s words, in its order."""
    if number > LAST_TEXT_FORMAT:
        if "num_descriptions" in typed and "max_target_seqs" not in typed:
            yield (
                "The parameter -num_descriptions is ignored for output formats > 4 . "
                "Use -max_target_seqs to control output"
            )
        if "line_length" in typed:
            yield "The parameter -line_length is not applicable for output formats > 4 ."
        if "sorthits" in typed:
            yield "The parameter -sorthits is ignored for output formats > 4."
    if 0 < size < FEW_HITS:
        yield f"Examining {FEW_HITS} or more matches is recommended"
    if number != 0 and "sorthsps" in typed:
        yield "The parameter -sorthsps is ignored for output formats != 0."
