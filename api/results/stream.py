"""Results: a search as an iterator, and what can be made of many results at once."""

from collections.abc import Callable, Generator, Iterable, Iterator
from typing import IO, TYPE_CHECKING, Any, Protocol

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import SearchError
from cyblast.api.inputs.textfile import Path
from cyblast.api.records import Diagnostics
from cyblast.api.reports.report import SearchInfo
from cyblast.api.results.finding import Finding, findings_of
from cyblast.api.results.hits import QueryResult

if TYPE_CHECKING:
    import pandas
    from typing_extensions import Unpack

    from cyblast.api.results.writing import ReportKeywords


class AnySearch(Protocol):
    def batches(self) -> Iterator[BatchResult]: ...

    def diagnostics(self) -> Diagnostics: ...


class Results(Iterator[QueryResult]):
    """One result for each query, in order. They are found as they are taken, and can be taken only once.

    Several threads search a few batches ahead; closing or dropping the iterator, at any point, stops them. Once it has
    raised an error or been interrupted, it raises SearchError from then on, and does not seem to have ended.

    >>> from cyblast.api import blastp
    >>> with blastp("examples/queries.fa", "examples/proteins.fa", evalue=1e-5) as results:
    ...     next(results)
    <QueryResult 'sp|B5RR32|EFP_BORRA': 11 hits>
    >>> list(results)
    []
    """

    def __init__(self, search: AnySearch, info: SearchInfo) -> None:
        self._diagnostics: Callable[[], Diagnostics] = search.diagnostics
        self._info, self._findings = info, _Findings(search.batches(), info)

    def __next__(self) -> QueryResult:
        return QueryResult(next(self._findings))

    def __repr__(self) -> str:
        return f"<Results of {self._info.program} against {self._info.subjects.title or 'subject sequences'}>"

    def __enter__(self) -> "Results":
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """End the search early, and close any file of queries that it opened."""
        self._findings.close()
        final = self._diagnostics()
        self._diagnostics = lambda: final  # which lets go of the search, and so of its file

    @property
    def diagnostics(self) -> Diagnostics:
        """The work of each stage, for the queries that have been searched so far."""
        return self._diagnostics()

    def to_dataframe(self) -> "pandas.DataFrame":
        """Take the remaining results into a table; see the function `to_dataframe`."""
        return to_dataframe(self)

    def write(self, out: Path | IO[Any], outfmt: int | str = 0, **options: "Unpack[ReportKeywords]") -> None:
        """Take the remaining results into a report; see `write_report`."""
        write_report(self, out, outfmt, **options)


class _Findings(Iterator[Finding]):
    """A generator alone would follow an exception with StopIteration, as if the search were complete."""

    def __init__(self, batches: Iterator[BatchResult], info: SearchInfo) -> None:
        self._findings = _findings(batches, info)
        self._failure: str | None = None

    def __next__(self) -> Finding:
        if self._failure is not None:
            raise SearchError(f"the search was ended by {self._failure}, so its results are incomplete")
        try:
            return next(self._findings)
        except StopIteration:
            raise
        except BaseException as error:
            self._failure = type(error).__name__
            raise

    def close(self) -> None:
        self._findings.close()


def _findings(batches: Iterator[BatchResult], info: SearchInfo) -> Generator[Finding, None, None]:
    for batch in batches:
        yield from findings_of(batch, info)
        del batch  # before the next one is searched


def to_dataframe(results: Iterable[QueryResult]) -> "pandas.DataFrame":
    """A table with a row for each HSP, and columns named as the fields of BLAST+'s tables. Needs the extra `pandas`.

    >>> from cyblast.api import blastp
    >>> table = to_dataframe(blastp("examples/queries.fa", "examples/proteins.fa", evalue=1e-5))
    >>> table.loc[0, ["sseqid", "length"]].tolist()[0], len(table)
    ('sp|B7J1E4|EFP_BORBZ', 40)
    """
    from cyblast.api.results.frames import dataframe_of

    return dataframe_of(result._finding for result in results)


def write_report(
    results: Iterable[QueryResult], out: Path | IO[Any], outfmt: int | str = 0, **options: "Unpack[ReportKeywords]"
) -> None:
    """Write any results of one search as the command line would, to a path or an open text or binary file.

    `outfmt` is the value of `-outfmt`, and the keywords are the other flags that shape a report, such as `html`.

    >>> import sys
    >>> from cyblast.api import blastp
    >>> results = blastp("examples/queries.fa", "examples/proteins.fa", evalue=1e-5)
    >>> write_report((result for result in results if len(result) == 1), sys.stdout, "10 qseqid length")
    sp|P02135|HBB_LITCT,141
    """
    from cyblast.api.results.writing import write_findings

    write_findings((result._finding for result in results), out, outfmt, options)
