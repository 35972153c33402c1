"""A pandas DataFrame, built from the arrays of alignments without an object for any HSP."""

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import NDArray

from cyblast.api.extras import require
from cyblast.api.results.finding import Finding
from cyblast.api.results.hsp import LEAST_EVALUE
from cyblast.api.subjects import Subjects
from cyblast.core.hits.alignments import RECORD_FIELDS

if TYPE_CHECKING:
    import pandas

_RECORD = np.dtype(RECORD_FIELDS, align=True)


def dataframe_of(findings: Iterable[Finding]) -> "pandas.DataFrame":
    module = require("pandas", "pandas", "A DataFrame")
    table: pandas.DataFrame = module.DataFrame(_columns(*_gather(findings)))
    return table.astype(dict.fromkeys(("qseqid", "sseqid", "stitle"), str))


def _gather(findings: Iterable[Finding]) -> tuple[NDArray[Any], NDArray[Any], NDArray[Any]]:
    """For each HSP: its record, the (id, offset, length) of its query, and those of its subject with the title."""
    records = bytearray()
    queries, counts = [], []
    runs: list[list[Any]] = []  # of HSPs against one set of subjects: that set, and where they end
    for finding in findings:
        if finding.alignments:
            records += finding.alignments.records()
            queries.append((finding.query_id, finding.query_offset, finding.query_length))
            counts.append(len(finding.alignments))
            if not runs or runs[-1][0] is not finding.info.subjects:
                runs.append([finding.info.subjects, 0])
            runs[-1][1] = len(records) // _RECORD.itemsize
    hsps = np.frombuffer(records, _RECORD)
    parts = zip(runs, np.split(hsps["oid"], [end for _, end in runs]), strict=False)
    subjects = np.concatenate([_objects([], 4), *(_describe(subjects, oids) for (subjects, _), oids in parts)])
    return hsps, _objects(queries, 3).repeat(counts, axis=0), subjects


def _describe(subjects: Subjects, oids: NDArray[Any]) -> NDArray[Any]:
    distinct, places = np.unique(oids, return_inverse=True)
    rows = []
    for oid in distinct.tolist():
        defline = subjects.deflines(oid)[0]
        rows.append((defline.given_id, subjects.offset(oid), subjects.full_length(oid), defline.title))
    described: NDArray[Any] = _objects(rows, 4)[places]
    return described


def _objects(rows: list[Any], width: int) -> NDArray[Any]:
    return np.array(rows, dtype=object).reshape(-1, width)


def _columns(hsps: NDArray[Any], queries: NDArray[Any], subjects: NDArray[Any]) -> dict[str, NDArray[Any]]:
    length, identities, gaps, openings, score = (
        hsps[name].astype(np.int64) for name in ("columns", "identities", "gaps", "gap_openings", "score")
    )
    qstart, qend, qlen, qframe = _side(hsps, "query", queries, hsps["query_frame"] < 0)
    is_minus = (hsps["subject_frame"] < 0) | (hsps["subject_strand"] < 0)
    sstart, send, slen, sframe = _side(hsps, "subject", subjects, is_minus)
    return {
        "qseqid": queries[:, 0],
        "sseqid": subjects[:, 0],
        "pident": identities / length * 100,
        "length": length,
        "mismatch": length - identities - gaps,
        "gapopen": openings,
        "qstart": qstart,
        "qend": qend,
        "sstart": sstart,
        "send": send,
        "evalue": np.where(hsps["evalue"] >= LEAST_EVALUE, hsps["evalue"], 0.0),
        "bitscore": hsps["bit_score"],
        "score": score,
        "nident": identities,
        "gaps": gaps,
        "qlen": qlen,
        "slen": slen,
        "qframe": qframe,
        "sframe": sframe,
        "stitle": subjects[:, 3],
    }


def _side(hsps: NDArray[Any], side: str, sequences: NDArray[Any], backward: NDArray[Any]) -> tuple[NDArray[Any], ...]:
    """The start, end, length and frame of the query or the subject."""
    offset, length = sequences[:, 1].astype(np.int64), sequences[:, 2].astype(np.int64)
    start, stop = offset + hsps[f"{side}_start"], offset + hsps[f"{side}_stop"]
    frame = np.sign(hsps[f"{side}_frame"]) * (np.where(backward, length - stop, start) % 3 + 1)
    return np.where(backward, stop, start + 1), np.where(backward, start + 1, stop), length, frame
