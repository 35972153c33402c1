"""Results as Biopython's objects.

Its records are whatever its parsers make of BLAST's XML, so they are made by those parsers, from a report in memory.
"""

import io
import warnings
from itertools import groupby
from typing import TYPE_CHECKING, Any, cast

import numpy as np
from Bio.Align import Alignment
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

from cyblast.api.results.finding import Finding, findings_of
from cyblast.api.results.writing import report_pieces

if TYPE_CHECKING:
    from Bio.Blast import Record
    from Bio.SearchIO._model import QueryResult

    from cyblast.api.results.hsp import HSP

XML_FORMAT = 5
NO_FRAME_SHIFTS = "Biopython's alignments cannot hold frame shifts; search without frame_shift_penalty"


def record_of(finding: Finding) -> "Record":
    from Bio import Blast

    record: Record = next(Blast.parse(_xml(finding)))  # type: ignore[no-untyped-call]
    number = finding.batch.queries.first_number + finding.place  # as in a report of the whole search
    record.num = number  # type: ignore[attr-defined]
    return record


def searchio_result_of(finding: Finding) -> "QueryResult":
    from Bio import BiopythonWarning, SearchIO

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Renaming hit ID", BiopythonWarning)
        result = SearchIO.read(_xml(finding), "blast-xml")  # type: ignore[no-untyped-call]
    hits, names = [result.pop() for _ in range(len(result))][::-1], set()
    result.id = finding.query_id
    for hit, oid in zip(hits, finding.oids(), strict=True):
        name = finding.subject_ids[oid]
        hit.id = hit.blast_id if name in names else name  # SearchIO keys hits by their ids
        hit.query_id = result.id
        result.append(hit)
        names.add(name)
    return cast("QueryResult", result)


def _xml(finding: Finding) -> io.BytesIO:
    if any(fields["shift_marks"] for fields in map(finding.alignments.__getitem__, range(len(finding.alignments)))):
        raise ValueError(NO_FRAME_SHIFTS)
    return io.BytesIO(b"".join(report_pieces([_with_whole_length(finding)], XML_FORMAT, {})))


def _with_whole_length(finding: Finding) -> Finding:
    """XML gives query_loc's length as the query's, and Biopython fails where coordinates or frames do not fit that."""
    translation = finding.info.settings.options.translation
    if not finding.query_offset and not (translation and translation.query_code):
        return finding
    batch = finding.alone()
    batch.queries.location = None
    return next(findings_of(batch, finding.info))


def alignment_of(hsp: "HSP", query_length: int, subject_length: int) -> Alignment:
    rows = hsp.aligned_subject, hsp.aligned_query
    if len(rows[0]) != hsp.length:
        raise ValueError(NO_FRAME_SHIFTS)
    runs = groupby((a != "-", b != "-") for a, b in zip(*rows, strict=True))
    steps = np.cumsum([(0, 0), *(np.multiply(advances, len(list(run))) for advances, run in runs)], axis=0).T
    subject_part = None if hsp.subject_frame else hsp.subject_slice
    query_part = None if hsp.query_frame else hsp.query_slice
    target, target_row = _side(hsp.subject_id, rows[0], steps[0], subject_part, subject_length, hsp.subject_strand)
    query, query_row = _side(hsp.query_id, rows[1], steps[1], query_part, query_length)
    alignment: Any = Alignment([target, query], np.array([target_row, query_row]))  # type: ignore[no-untyped-call]
    alignment.score = hsp.score
    alignment.annotations = {"bit score": hsp.bit_score, "evalue": hsp.evalue}
    return cast(Alignment, alignment)


def _side(
    name: str, row: str, steps: Any, part: slice | None, length: int, strand: str | None = None
) -> tuple[SeqRecord, Any]:
    """A record of which only the aligned part is defined, and its row of coordinates. A translation has no part."""
    letters = Seq(row.replace("-", ""))
    if part is None:
        return SeqRecord(letters, name, name, ""), steps
    if strand == "minus":
        letters, steps = letters.reverse_complement(), len(letters) - steps  # type: ignore[no-untyped-call]
    return SeqRecord(Seq({part.start: str(letters)}, length), name, name, ""), part.start + steps
