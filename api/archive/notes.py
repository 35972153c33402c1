"""What cyblast adds to a request or an archive, as JSON in strings that BLAST+ passes over.

BLAST+'s own members lack some options, and have the statistics of only the first query of a batch. Stored files
depend on the keys, on the order within each list, and on the names of the options. Add new keys as optional and new
elements at the end, and raise LAYOUT only for a change that older readers would misread.
"""

import json
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from io import StringIO
from operator import add
from typing import Any, NamedTuple
from zlib import crc32

from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.batch_result import BatchResult, KarlinAltschul, QueryStatistics, Round
from cyblast.api.errors import OptionError
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.json_text import read_json
from cyblast.api.option_checks import checked
from cyblast.api.options import OPTION_NAMES
from cyblast.api.reports.report import SearchInfo
from cyblast.api.scoring.matrices import is_built_in
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects
from cyblast.core.letters.packed import masks_of

LAYOUT = 1
SEARCH_PARAMETER = "cyblast"
QUERY_PREFIX, BATCH_PREFIX = "cyblast query ", "cyblast batch "
SHIFT_COLUMNS = ("/-", "-/", "\\-", "-\\")
UNSTORED_OPTIONS = ("num_threads", "mt_mode")  # they change no result


Shift = tuple[int, str]  # a column of an HSP that marks a frame shift, and its two characters


class SearchNote(NamedTuple):
    program: str
    options: dict[str, Any]
    subject_file: str | None
    size: tuple[int, int]  # the sequences and letters that were searched
    subject_masks: dict[int, Runs]  # the lower case of subject sequences, by OID


class QueryNote(NamedTuple):
    hsps: int
    masked_frames: int
    checksum: int  # of the aligned letters, as `checksum` gives it
    statistics: QueryStatistics | None
    warnings: tuple[str, ...]
    shifts: list[list[Shift]]  # by HSP, if the search allowed frame shifts; a Seq-align cannot place one beside a gap


def search_note(info: SearchInfo) -> str:
    subjects = info.subjects
    note = {
        "layout": LAYOUT,
        "program": info.program,
        "options": _stored_options(info.settings),
        "subject_file": info.subject_file,
        "size": [subjects.size.sequences, subjects.size.letters],
        "subject_masks": _subject_masks(subjects) if info.settings.lcase_masking and not subjects.is_database else [],
    }
    return json.dumps(note, default=os.fspath)


def _stored_options(settings: Settings) -> dict[str, Any]:
    options: dict[str, Any] = {name: value for name, value in settings.given.items() if name not in UNSTORED_OPTIONS}
    options["release"] = settings.options.release.name.rpartition(".")[0]
    if settings.program.startswith(("psiblast", "rps")):  # their profiles can overrule what was asked for
        options["comp_based_stats"] = settings.options.composition_mode
    if hasattr(options.get("phi_pattern"), "text"):
        options["phi_pattern"] = [options["phi_pattern"].text, options["phi_pattern"].strict]
    matrix = options.get("matrix", "BLOSUM62")
    if "calibration" in options:
        from cyblast.api.scoring.calibration import Calibration

        source = options["calibration"]
        options["calibration"] = (source if isinstance(source, Calibration) else Calibration.read(source)).to_json()
        if not isinstance(matrix, str | os.PathLike):
            del options["matrix"]
    elif settings.estimated or not (isinstance(matrix, str) and is_built_in(matrix)):
        raise OptionError(
            "an archive or a search strategy cannot hold -calibrate, or a matrix of your own without a calibration; "
            "save one with `cyblast calibrate -json`, and give it as -calibration"
        )
    return options


def _subject_masks(subjects: Subjects) -> list[tuple[int, Runs]]:
    masked = ((oid, subjects.offset(oid), masks_of(subjects.source, oid)) for oid in subjects.oids())
    return [(oid, [(offset + start, offset + stop) for start, stop in runs]) for oid, offset, runs in masked if runs]


def read_search_note(node: Node) -> SearchNote:
    with _reading(node):
        note = read_json(node.text())
        if note["layout"] > LAYOUT:
            raise OptionError("a later release of cyblast wrote it, in a layout that this one does not know")
        if (program := note["program"]) not in OPTION_NAMES:
            raise OptionError(f"{program} is not a program of cyblast")
        sequences, letters = map(_count, note["size"])
        masks = {_count(oid): _ranges(runs) for oid, runs in note["subject_masks"]}
        file = note["subject_file"]
        options = _read_options(program, note["options"])
        return SearchNote(program, options, str(file) if file else None, (sequences, letters), masks)


def _read_options(program: str, stored: dict[str, Any]) -> dict[str, Any]:
    """Only those of a search pass: a strategy's go to the command line, where others would name files to write."""
    options = dict(stored)
    if "calibration" in options:
        from cyblast.api.scoring.calibration import Calibration

        options["calibration"] = Calibration.read(StringIO(options["calibration"]))
    if (pattern := options.get("phi_pattern")) is not None:
        from cyblast.api.phi.patterns import Pattern

        text, strict = (pattern, False) if isinstance(pattern, str) else pattern
        options["phi_pattern"] = Pattern(str(text), strict=bool(strict))
    return dict(checked(program, options))


def checksum(rows: Iterable[tuple[str, str]]) -> int:
    """The CRC-32 of the query row and then the subject row of each HSP."""
    total = 0
    for query_row, subject_row in rows:
        total = crc32((query_row + subject_row).encode(), total)
    return total


def query_note(batch: BatchResult, index: int, masked_frames: int, has_shifts: bool) -> str:
    alignments, warnings = batch.alignments[index], batch.warnings.get(index, ())
    rows = list(map(alignments.rows, range(len(alignments))))
    shifts = list(map(_shifts, rows)) if has_shifts else []
    statistics = _statistics_value(batch.statistics(index))
    return QUERY_PREFIX + json.dumps([len(rows), masked_frames, checksum(rows), statistics, warnings, shifts])


def _statistics_value(found: QueryStatistics | None) -> list[Any] | None:
    if found is None:
        return None
    return [_block_value(found.ungapped), _block_value(found.gapped), found.length_adjustment, found.search_space]


def _block_value(block: KarlinAltschul | None) -> list[float | None] | None:
    return None if block is None else [block.lambda_, block.K, block.H, block.a, block.alpha, block.sigma]


def _shifts(rows: tuple[str, str]) -> list[Shift]:
    return [(column, pair) for column, pair in enumerate(map(add, *rows)) if pair in SHIFT_COLUMNS]


def read_query_note(node: Node) -> QueryNote:
    with _reading(node):
        hsps, frames, total, statistics, warnings, marks, *_ = read_json(node.text().removeprefix(QUERY_PREFIX))
        shifts = [[(_count(column), pair) for column, pair in each if pair in SHIFT_COLUMNS] for each in marks]
        return QueryNote(
            _count(hsps), _count(frames), _count(total), _statistics(statistics), tuple(map(str, warnings)), shifts
        )


def _count(number: object) -> int:
    if not isinstance(number, int) or number < 0:
        raise ValueError(f"{number!r} is not a count")
    return int(number)


def _ranges(pairs: Iterable[list[int]]) -> Runs:
    return [(_count(start), _count(stop)) for start, stop in pairs]


def _statistics(stored: list[Any] | None) -> QueryStatistics | None:
    if stored is None:
        return None
    ungapped, gapped, adjustment, space, *_ = stored
    return QueryStatistics(_block(ungapped), _block(gapped) if gapped else None, _count(adjustment), _count(space))


def _block(numbers: list[float | None]) -> KarlinAltschul:
    present = [float(number) for number in numbers if number is not None]
    if len(present) not in (3, 5, 6):
        raise ValueError("statistical parameters are missing")
    return KarlinAltschul(*present)


def batch_note(batch: BatchResult) -> str | None:
    """Only the rounds of an iterated search have one."""
    this, matches = batch.round, batch.patterns
    if this is None and matches is None:
        return None
    note = {
        "round": this and [this.number, sorted(this.model_oids), this.converged, this.hsp_count],
        "patterns": matches and [matches.text, matches.probability, matches.occurrences],
    }
    return BATCH_PREFIX + json.dumps(note)


def read_batch_note(node: Node) -> tuple[Round | None, Any]:
    with _reading(node):
        note = read_json(node.text().removeprefix(BATCH_PREFIX))
        found, patterns = None, None
        if note["round"]:
            number, oids, converged, hsp_count, *_ = note["round"]
            found = Round(_count(number), frozenset(map(_count, oids)), bool(converged), _count(hsp_count))
        if note["patterns"]:
            from cyblast.api.phi.search import PatternMatches

            text, probability, ranges, *_ = note["patterns"]
            patterns = PatternMatches(str(text), float(probability), _ranges(ranges))
        return found, patterns


@contextmanager
def _reading(node: Node) -> Iterator[None]:
    try:
        yield
    except Asn1Error:
        raise
    except OptionError as error:
        raise node.error(str(error)) from None
    except (ValueError, TypeError, KeyError) as error:
        raise node.error(f"cyblast's note is damaged ({type(error).__name__}: {error})") from None
