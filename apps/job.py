"""One search from the command line, whichever program's flags asked for it."""

import os
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from itertools import combinations
from typing import IO, Any, Protocol

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, SearchError, Warn
from cyblast.api.inputs.textfile import file_name
from cyblast.api.options import SplitBy
from cyblast.api.overwrites import protect_search
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo, open_report
from cyblast.api.search import Search
from cyblast.api.settings import Settings, resolve
from cyblast.api.subjects import Subjects
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import CLUSTER_FLAGS
from cyblast.apps.report_flags import take_report_options
from cyblast.apps.streams import Output, print_diagnostic
from cyblast.core.tuples import NamedTuple

SEQUENCE_FLAGS = ("query", "db", "subject")
STRATEGY_FLAGS = ("import_search_strategy", "export_search_strategy")
PROFILE_FILES = ("in_pssm", "in_msa", "phi_pattern")
PSSM_OUTPUTS = ("out_pssm", "out_ascii_pssm")
FORMATS_WITH_WARNINGS = (5, 8, 9, *range(11, 18))  # those about a query go in the report, or else nowhere

Sequences = str | IO[bytes]  # a path, or the text that a strategy holds


class Job(NamedTuple):
    program: str
    options: dict[str, Any]  # the keywords of cyblast.api
    report: ReportOptions
    query: Sequences = "-"
    db: str | None = None
    subject: Sequences | None = None
    copies: Sequence[ReportOptions] = ()  # further reports of the same results
    import_search_strategy: str | None = None  # where some of the above came from
    export_search_strategy: str | None = None
    scheduler: str | None = None
    split_by: SplitBy | None = None

    def protect_inputs(self, output: str) -> None:
        """Raise OptionError if the search reads this file."""
        others = self.import_search_strategy, *map(self.options.get, PROFILE_FILES)
        protect_search(output, self.options, self.db, self.query, self.subject, *others)


class AnySearch(Protocol):
    @property
    def subjects(self) -> Subjects: ...

    def batches(self) -> Iterator[BatchResult]: ...


Starter = Callable[[Job, Warn], tuple[Settings, AnySearch]]


def job_of(program: str, given: Mapping[str, Any], arguments: Sequence[str], warn: Warn) -> Job:
    """Sort the flags of a BLAST+ search: those that name neither its sequences, report nor cluster are options."""
    options = dict(given)
    report = take_report_options(options, (program, *arguments), warn)
    strategies = {name: options.pop(name) for name in STRATEGY_FLAGS if name in options}
    cluster = {name: options.pop(name) for name in CLUSTER_FLAGS if name in options}
    if "export_search_strategy" in strategies and options.keys() & {"in_pssm", "in_msa"}:
        raise UsageError("-export_search_strategy is not supported by cyblast for a search that starts from a profile")
    if "import_search_strategy" in strategies:
        from cyblast.api.archive.strategies import with_strategy

        options = with_strategy(strategies["import_search_strategy"], program, options)
    sequences = {name: options.pop(name) for name in SEQUENCE_FLAGS if name in options}
    return Job(program, options, report, **sequences, **strategies, **cluster)


def start_search(job: Job, warn: Warn) -> tuple[Settings, AnySearch]:
    settings = resolve(job.program, job.options, warn)
    warns = job.report.format not in FORMATS_WITH_WARNINGS
    if job.scheduler is None:
        return settings, Search(settings, job.query, job.db, job.subject, warn, warns_about_queries=warns)
    from cyblast.api.cluster.search import ClusterSearch

    return settings, ClusterSearch(
        settings, job.query, job.db, job.subject, warn, None, warns, client=job.scheduler, split_by=job.split_by
    )


def run_job(job: Job, warn: Warn, start: Starter = start_search) -> None:
    """Check the files, open the search with `start`, and write its report."""
    _check_files(job)
    if "num_threads" in job.options and job.scheduler is None:  # workers have processors of their own
        job = job._replace(options={**job.options, "num_threads": _affordable(job.options["num_threads"], warn)})
        if job.options["num_threads"] > 1:
            from cyblast.apps.process import tune_for_threads

            tune_for_threads(job.options["num_threads"])
    settings, search = start(job, warn)
    subject_file = job.subject if job.subject is None or isinstance(job.subject, str) else job.subject.name
    query_file = job.query if isinstance(job.query, str) else None
    info = SearchInfo(job.program, settings, search.subjects, job.db, subject_file, query_file)
    reports = {options.out: open_report(options, info, warn) for options in (job.report, *job.copies)}
    if (path := job.export_search_strategy) is not None:
        from cyblast.api.archive.strategies import StrategyReport

        reports[path] = StrategyReport(ReportOptions(out=path), info, warn)
    write_reports(reports, _checked(search.batches(), job.query, warn))


def write_reports(reports: Mapping[str, Report], batches: Iterable[BatchResult]) -> None:
    """`reports` has the report for each file."""
    with ExitStack() as stack:
        outputs = {path: stack.enter_context(Output(path)) for path in reports}
        try:
            for batch in batches:
                for path, report in reports.items():
                    outputs[path].write(report.format(batch))
                del batch  # before the next one is searched
            for path, report in reports.items():
                outputs[path].write(report.end())
        except Exception:
            for path, output in outputs.items():
                if output.is_partly_written:
                    print_diagnostic(f"Warning: the report in {path} is incomplete")
            raise


def processor_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _check_files(job: Job) -> None:
    if job.db is None and job.subject is None:
        raise OptionError("Either a BLAST database or subject sequence(s) must be specified")
    if job.query == job.subject == "-":
        raise UsageError("the queries and the subjects cannot both come from standard input")
    if "-" in (job.query, job.subject) and sys.stdin is None:
        raise UsageError("sequences are to come from standard input, but it is closed")
    outputs = [options.out for options in (job.report, *job.copies)]
    if job.export_search_strategy is not None:
        outputs.append(job.export_search_strategy)
    for output in outputs:
        job.protect_inputs(output)
    # A stream can take PSSMs between the parts of a report, since they are written whole.
    pssms = [job.options[flag] for flag in PSSM_OUTPUTS if flag in job.options]
    _check_distinct(outputs + [path for path in pssms if path != "-" and not path.startswith("/dev/")])


def _check_distinct(outputs: list[str]) -> None:
    for first, second in combinations(outputs, 2):
        if os.path.realpath(first) == os.path.realpath(second) != os.devnull:
            raise UsageError(f"two outputs cannot both go to {'standard output' if first == '-' else first}")


def _affordable(threads: int, warn: Warn) -> int:
    if threads > (processors := processor_count()):
        warn(f"Number of threads was reduced to {processors} to match the number of available CPUs")
    return min(threads, processors)


def _checked(batches: Iterable[BatchResult], path: Sequences, warn: Warn) -> Iterator[BatchResult]:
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
