"""One search from the command line, whichever program's flags asked for it."""

import os
import sys
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from cyblast.api.db.paths import find_file, search_path
from cyblast.api.errors import OptionError, SearchError, Warn
from cyblast.api.reports.tabular import Layout, TabularReport
from cyblast.api.results import BatchResult
from cyblast.api.search import Search
from cyblast.api.settings import resolve
from cyblast.api.textfile import file_name
from cyblast.apps.failures import UsageError
from cyblast.apps.streams import print_diagnostic, protect_inputs, write_output


class Job(NamedTuple):
    program: str
    options: dict[str, Any]  # the keywords of cyblast.api
    layout: Layout
    query: str = "-"
    db: str | None = None
    subject: str | None = None
    out: str = "-"


def warner(command: str) -> Warn:
    return lambda message: print_diagnostic(f"Warning: [{command}] {message}")


def run_job(job: Job, warn: Warn) -> None:
    if job.db is None and job.subject is None:
        raise OptionError("Either a BLAST database or subject sequence(s) must be specified")
    if job.query == job.subject == "-":
        raise UsageError("the queries and the subjects cannot both come from standard input")
    if "-" in (job.query, job.subject) and sys.stdin is None:
        raise UsageError("sequences are to come from standard input, but it is closed")
    names = (job.db, job.options.get("filtering_db"))
    fasta_databases = [find_file(name.strip(), [""], search_path()) for name in names if name]
    protect_inputs(job.out, [path for path in (job.query, job.subject, *fasta_databases) if path])
    threads = _affordable_threads(job.options.get("num_threads", 1), warn)
    settings = resolve(job.program, {**job.options, "num_threads": threads}, warn)
    search = Search(settings, job.query, job.db, job.subject, warn)
    report = TabularReport(job.layout, settings, search.subjects, warn)
    write_output(job.out, _pieces(report, search.batches(), job.query, warn))


def processor_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _affordable_threads(threads: int, warn: Warn) -> int:
    if threads > (processors := processor_count()):
        warn(f"Number of threads was reduced to {processors} to match the number of available CPUs")
    return min(threads, processors)


def _pieces(report: TabularReport, batches: Iterable[BatchResult], path: str, warn: Warn) -> Iterator[bytes]:
    """As in BLAST+, having no query earns a warning, and having only empty ones is an error."""
    queries = letters = 0
    for batch in batches:
        queries += len(batch.queries)
        letters += batch.searched_letters
        yield from report.format(batch)
        del batch  # before the next one is searched
    if not queries:
        warn("Query is Empty!")
    elif not letters:
        raise SearchError(f"no query in {file_name(path)} has any letters to search")
