"""Reports of alignments that are made by hand."""

import pytest

from cyblast.api.batch_result import BatchResult, StoredDetails
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.report import ReportOptions, SearchInfo, open_report
from cyblast.api.settings import resolve
from cyblast.api.subjects import open_database
from cyblast.core.hits.alignments import Alignments
from support.databases import write_volume


def hsp(oid, query_start, subject_start, query_row, subject_row, bits=23.86, **fields):
    """The arguments of Alignments.append. Starts count from 0."""
    return (oid, 100, query_start, subject_start, query_row, subject_row, 50, bits, 1.5e-7), fields


def report_of(hsps, query="A" * 100, entries=("one", "two"), program="blastp", search=None, batch=None, **options):
    """The text for one query, called q, against a protein database with these headers."""
    search = dict(search or {})
    warn, estimated = search.pop("warn", pytest.fail), search.pop("estimated", "")
    settings = resolve(program, search, warn)._replace(estimated=estimated)
    name = write_volume("db", [(entry, "A" * 100) for entry in entries])
    subjects = open_database(name, release=settings.options.release, warn=warn)
    queries, alignments = QueryBatch(settings.query_molecule, None), Alignments()
    queries.append(b"q", settings.query_molecule.alphabet.encode(query))
    for arguments, fields in hsps:
        alignments.append(*arguments, **fields)
    result = BatchResult(queries, len(query), [alignments], {}, subjects, settings.scoring, StoredDetails([None], [{}]))
    report = open_report(ReportOptions(**options), SearchInfo(program, settings, subjects, "db"), warn)
    return b"".join([*report.format(result._replace(**batch or {})), *report.end()]).decode()


def lines_from(text, start, count):
    """Those from the first that begins in this way."""
    return text[text.index(f"\n{start}") + 1 :].splitlines()[:count]
