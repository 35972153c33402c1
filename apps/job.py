"""One search from the command line, whichever program's flags asked for it."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import Any, NamedTuple, Protocol

from cyblast.api.batch_result import BatchResult
from cyblast.api.db.paths import find_file, search_path
from cyblast.api.errors import OptionError, SearchError, Warn
from cyblast.api.options import LIST_OPTIONS
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo, open_report
from cyblast.api.search import Search
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import Subjects
from cyblast.api.textfile import file_name
from cyblast.apps.failures import UsageError
from cyblast.apps.report_flags import take_report_options
from cyblast.apps.streams import Output, protect_inputs

SEQUENCE_FLAGS = ("query", "db", "subject")
FILE_OPTIONS = (*LIST_OPTIONS, "matrix", "calibration", "in_pssm", "in_msa", "phi_pattern")
FORMATS_WITH_WARNINGS = (5, 13, 14, 15, 16)  # they hold those about a query, in place of standard error


class Job(NamedTuple):
    program: str
    options: dict[str, Any]  # the keywords of cyblast.api
    report: ReportOptions
    query: str = "-"
    db: str | None = None
    subject: str | None = None
    copies: Sequence[ReportOptions] = ()  # further reports of the same results


class AnySearch(Protocol):
    @property
    def subjects(self) -> Subjects: ...

    def batches(self) -> Iterator[BatchResult]: ...


Starter = Callable[[Job, Warn], tuple[Settings, AnySearch]]


def job_of(program: str, given: Mapping[str, Any], arguments: Sequence[str], warn: Warn) -> Job:
    """Sort the flags of a BLAST+ search: those that name neither its sequences nor its report are options."""
    options = dict(given)
    report = take_report_options(options, (program, *arguments), warn)
    sequences = {name: options.pop(name) for name in SEQUENCE_FLAGS if name in options}
    return Job(program, options, report, **sequences)


def start_search(job: Job, warn: Warn) -> tuple[Settings, AnySearch]:
    settings = resolve(job.program, job.options, warn)
    warns = job.report.format not in FORMATS_WITH_WARNINGS
    return settings, Search(settings, job.query, job.db, job.subject, warn, warns_about_queries=warns)


def run_job(job: Job, warn: Warn, start: Starter = start_search) -> None:
    """Check the files, open the search with `start`, and write its report."""
    _check_files(job)
    if "num_threads" in job.options:
        job = job._replace(options={**job.options, "num_threads": _affordable(job.options["num_threads"], warn)})
    settings, search = start(job, warn)
    info = SearchInfo(job.program, settings, search.subjects, job.db, job.subject)
    reports = {options.out: open_report(options, info, warn) for options in (job.report, *job.copies)}
    write_reports(reports, _checked(search.batches(), job.query, warn))


def write_reports(reports: Mapping[str, Report], batches: Iterable[BatchResult]) -> None:
    """`reports` has the report for each file."""
    with ExitStack() as stack:
        outputs = {report: stack.enter_context(Output(path)) for path, report in reports.items()}
        for batch in batches:
            for report, output in outputs.items():
                output.write(report.format(batch))
            del batch  # before the next one is searched
        for report, output in outputs.items():
            output.write(report.end())


def report_pieces(report: Report, batches: Iterable[BatchResult]) -> Iterator[bytes]:
    for batch in batches:
        yield from report.format(batch)
        del batch  # before the next one is searched
    yield from report.end()


def processor_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _check_files(job: Job) -> None:
    if job.db is None and job.subject is None:
        raise OptionError("Either a BLAST database or subject sequence(s) must be specified")
    if job.query == job.subject == "-":
        raise UsageError("the queries and the subjects cannot both come from standard input")
    if "-" in (job.query, job.subject) and sys.stdin is None:
        raise UsageError("sequences are to come from standard input, but it is closed")
    names = (job.db, job.options.get("filtering_db"))
    fasta_databases = [find_file(name.strip(), [""], search_path()) for name in names if name]
    other_files = [value for name, value in job.options.items() if name in FILE_OPTIONS and isinstance(value, str)]
    outputs = [options.out for options in (job.report, *job.copies)]
    if len({*map(os.path.realpath, outputs)}) < len(outputs):
        raise UsageError(f"two reports cannot both go to {job.report.out}")
    for output in outputs:
        protect_inputs(output, filter(None, (job.query, job.subject, *fasta_databases, *other_files)))


def _affordable(threads: int, warn: Warn) -> int:
    if threads > (processors := processor_count()):
        warn(f"Number of threads was reduced to {processors} to match the number of available CPUs")
    return min(threads, processors)


def _checked(batches: Iterable[BatchResult], path: str, warn: Warn) -> Iterator[BatchResult]:
    """As in BLAST+, having no query earns a warning, and having only empty ones is an error."""
    queries = letters = 0
    for batch in batches:
        queries += len(batch.queries)
        letters += batch.searched_letters
        yield batch
        del batch
    if not queries:
        warn("Query is Empty!")
    elif not letters:
        raise SearchError(f"no query in {file_name(path)} has any letters to search")
