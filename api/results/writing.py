"""Any report, from results that were kept, filtered or pickled."""

import codecs
import io
import os
from collections.abc import Iterable, Iterator, Mapping
from itertools import chain
from typing import IO, Any, TypedDict

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError
from cyblast.api.inputs.textfile import Path
from cyblast.api.options import suggestion
from cyblast.api.overwrites import protect_search
from cyblast.api.reports.report import LAST_TEXT_FORMAT, WRITERS, ReportOptions, SearchInfo, open_report, shown_subjects
from cyblast.api.results.finding import Finding
from cyblast.api.results.kept import KeptSubjects
from cyblast.api.results.kept_settings import pack_scoring
from cyblast.api.user_warnings import warn_user

BINARY_FORMAT = 9
FORMATS_OF_MANY_FILES = (13, 14)


class ReportKeywords(TypedDict, total=False):
    """The flags, besides -outfmt, that shape a report."""

    html: bool
    num_descriptions: int
    num_alignments: int
    line_length: int
    sorthits: int
    sorthsps: int
    show_gis: bool


_RANGES = {"line_length": range(1, 2**31), "sorthits": range(5), "sorthsps": range(5)}


def write_findings(
    findings: Iterable[Finding], out: Path | IO[Any], outfmt: int | str, keywords: Mapping[str, Any]
) -> None:
    """A file keeps its content until there is a report to replace it."""
    if isinstance(out, str | os.PathLike):
        pieces = report_pieces(findings, outfmt, keywords, os.fspath(out))
        first = next(pieces, b"")
        with open(out, "wb") as stream:
            stream.writelines(chain([first], pieces))
    elif isinstance(out, io.TextIOBase) or hasattr(out, "encoding"):
        if _options(outfmt, keywords).format == BINARY_FORMAT:
            raise OptionError(f"format {BINARY_FORMAT} is binary, so it needs a path or a file opened with 'wb'")
        decoder = codecs.getincrementaldecoder("utf-8")("surrogateescape")
        for piece in report_pieces(findings, outfmt, keywords):
            out.write(decoder.decode(piece))
    else:
        for piece in report_pieces(findings, outfmt, keywords):
            out.write(piece)


def report_text(findings: Iterable[Finding], outfmt: int | str, keywords: Mapping[str, Any]) -> str:
    text = io.StringIO()
    write_findings(findings, text, outfmt, keywords)
    return text.getvalue()


def report_pieces(
    findings: Iterable[Finding], outfmt: int | str, keywords: Mapping[str, Any], path: str | None = None
) -> Iterator[bytes]:
    options = _options(outfmt, keywords)
    if path is None and options.format in FORMATS_OF_MANY_FILES:
        raise OptionError(f"format {options.format} has a file for each query, so it needs a path")
    findings = iter(findings)
    if (first := next(findings, None)) is None:
        return
    info = first.info
    if path is not None:  # here "-" is a file's name
        protect_search(os.path.abspath(path), info.settings.given, info.database, info.query_file, info.subject_file)
    if isinstance(info.subjects, KeptSubjects):  # each pickled result knows only its own
        info = info._replace(subjects=KeptSubjects(info.subjects, ()))
    report = open_report(_with_counts(options, info)._replace(out=path or "-"), info, warn_user)
    for batch in _batches(chain([first], findings), info):
        yield from report.format(batch)
        del batch  # before the next one is searched
    yield from report.end()


def _options(outfmt: int | str, keywords: Mapping[str, Any]) -> ReportOptions:
    number, _, specification = str(outfmt).strip().partition(" ")
    if not number.isdecimal() or int(number) not in WRITERS:
        raise OptionError(f"{number!r} is not a valid output format")
    given = {name: value for name, value in keywords.items() if value is not None}
    for name, value in given.items():
        if name not in ReportKeywords.__annotations__:
            raise OptionError(f"{name} is not an option of reports{suggestion(name, ReportKeywords.__annotations__)}")
        allowed = range(2) if ReportKeywords.__annotations__[name] is bool else _RANGES.get(name, range(2**31))
        if not isinstance(value, int) or value not in allowed:
            raise OptionError(f"{name} must be an integer from {allowed[0]} to {allowed[-1]}, not {value!r}")
    return ReportOptions(int(number), specification, **given)


def _with_counts(options: ReportOptions, info: SearchInfo) -> ReportOptions:
    """As on the command line, a search's max_target_seqs is also the number of subjects to show."""
    if options.format > LAST_TEXT_FORMAT:
        return options
    descriptions, alignments = shown_subjects(options, info.settings.given.get("max_target_seqs"))
    return options._replace(num_descriptions=descriptions, num_alignments=alignments)


def _batches(findings: Iterable[Finding], info: SearchInfo) -> Iterator[BatchResult]:
    """The search's own batches where they are whole, since that is quicker; otherwise one for each query."""
    waiting: list[Finding] = []
    for finding in findings:
        if finding.info is not info:
            _admit(finding, info)
        if waiting and (finding.batch is not waiting[0].batch or finding.place != waiting[-1].place + 1):
            yield from _singly(waiting, info)
        waiting.append(finding)
        if len(waiting) == len(finding.batch.queries):
            yield finding.batch._replace(alignments=[each.alignments for each in waiting], subjects=info.subjects)
            waiting.clear()
    yield from _singly(waiting, info)


def _singly(waiting: list[Finding], info: SearchInfo) -> Iterator[BatchResult]:
    yield from (finding.alone()._replace(subjects=info.subjects) for finding in waiting)
    waiting.clear()


def _admit(finding: Finding, info: SearchInfo) -> None:
    """Make sure that the header and the subjects of a report are also true of a result that came another way."""
    own, shared = finding.info.subjects, info.subjects
    is_same = _essence(finding.info) == _essence(info)
    if is_same and isinstance(shared, KeptSubjects):
        shared.add(own, finding.oids())
    if not is_same or any(own.deflines(oid) != shared.deflines(oid) for oid in finding.oids()):
        raise ValueError(f"one report cannot hold results of other options or subjects, as those of {finding.query_id}")


def _essence(info: SearchInfo) -> tuple[object, ...]:
    settings = info.settings
    return info.program, settings.options, settings.query_location, pack_scoring(settings.scoring), info.subjects.size
