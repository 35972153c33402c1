"""From the stored HSPs of a query back to its Alignments, with the letters that the subjects have now."""

import sys
from collections.abc import Sequence
from functools import cached_property, lru_cache
from itertools import chain, groupby, repeat
from operator import eq

from cyblast.api.archive.notes import QueryNote, Shift, checksum
from cyblast.api.archive.seqaligns import Row, Speller, StoredHsp, aligned_rows
from cyblast.api.asn1.ids import stored_form
from cyblast.api.errors import BlastError, DatabaseError
from cyblast.api.inputs.seqids import SeqId
from cyblast.api.reports.display import frame_of
from cyblast.api.reports.report import REMEMBERED_SUBJECTS
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects
from cyblast.core.hits.alignments import Alignments
from cyblast.core.options import Translation

LAST_ADJUSTMENT = 2
# BLAST+ counts identities after masking, which may add some (X against X) or take many away.
LEAST_SHARE_OF_IDENTITIES = 0.75

Rows = tuple[str, str]


class Restorer:
    """`name` is that of the database, or None for subjects that the archive holds."""

    def __init__(self, settings: Settings, subjects: Subjects, name: str | None) -> None:
        translation = settings.options.translation or Translation(None, None)
        self._query_speller = Speller(settings.query_molecule, translation.query_code)
        self._subject_speller = Speller(settings.subject_molecule, translation.subject_code)
        self._has_shifts = bool(translation.frame_shift_penalty)
        self._query_start, self._query_stop = settings.query_location or (0, sys.maxsize)
        self._subjects, self._name = subjects, name
        self._candidates = lru_cache(REMEMBERED_SUBJECTS)(self._find)

    def restore(
        self, hsps: Sequence[StoredHsp], query: bytes, note: QueryNote | None, limit: int | None, searched: bool
    ) -> Alignments:
        """Those of the first `limit` subjects. All are checked."""
        alignments, query = Alignments(searched), query[self._query_start : self._query_stop]
        matched: list[tuple[int, Rows]] = []
        all_shifts = note.shifts if note and self._has_shifts else []
        for hsp, shifts in zip(hsps, chain(all_shifts, repeat([])), strict=False):
            matched.append(self._match(hsp, query, shifts, matched[-1][0] if matched else None))
        if note and hsps and checksum(rows for _, rows in matched) != note.checksum:
            raise self._changed(hsps[0], "the letters of this query's alignments are not those that were found")
        subjects = groupby(zip(hsps, matched, strict=True), key=lambda pair: pair[1][0])
        for rank, (oid, group) in enumerate(subjects):
            if rank == limit:
                break
            for hsp, (_, rows) in group:
                self._append(alignments, hsp, oid, rows, len(query), note is not None)
        return alignments

    def _find(self, seqid: SeqId) -> list[int]:
        """A database's indexes do not know an id in which "#" stands for other characters."""
        found = self._subjects.find(seqid.long_form) if self._subjects.is_database else []
        if found or (self._subjects.is_database and "#" not in seqid.long_form):
            return found
        return self._all_ids.get(stored_form(seqid), [])

    @cached_property
    def _all_ids(self) -> dict[bytes, list[int]]:
        oids: dict[bytes, list[int]] = {}
        for oid in self._subjects.oids():
            for seqid in self._subjects.deflines(oid)[0].ids:
                oids.setdefault(stored_form(seqid), []).append(oid)
        return oids

    def _match(self, hsp: StoredHsp, query: bytes, shifts: list[Shift], last_oid: int | None) -> tuple[int, Rows]:
        """Of several subjects with one id, the one that has the stored identities; the last HSP's, if it has."""
        start, stop = (end - self._query_start for end in hsp.query.extent)
        if start < 0 or stop > len(query):
            raise hsp.node.error("this alignment does not lie within its query")
        stored, name = hsp.count("num_ident", 0), hsp.subject.seqid.long_form
        oids = sorted(self._candidates(hsp.subject.seqid), key=lambda oid: oid != last_oid)
        if not oids:
            raise self._changed(hsp, f"there is no subject {name}")
        segments = self._query_speller.segments(hsp.query, query[start:stop])
        found = [
            (oid, aligned_rows(segments, own, shifts)) for oid in oids if (own := self._segments(hsp.subject, oid))
        ]
        if not found:
            raise self._changed(hsp, f"the subject {name} is too short for its alignment")
        if not self._fit_together(hsp, *found[0][1]):
            raise hsp.node.error("the segments of this alignment do not fit together")
        identities = [sum(map(eq, *rows)) for _, rows in found]
        best = min(range(len(found)), key=lambda index: abs(identities[index] - stored))
        if identities[best] < LEAST_SHARE_OF_IDENTITIES * stored:
            raise self._changed(
                hsp, f"the subject {name} has {identities[best]} of its alignment's {stored} identities"
            )
        return found[best]

    def _fit_together(self, hsp: StoredHsp, query_row: str, subject_row: str) -> bool:
        return (
            len(query_row) == len(subject_row)
            and self._query_speller.covers(hsp.query, query_row)
            and self._subject_speller.covers(hsp.subject, subject_row)
        )

    def _segments(self, row: Row, oid: int) -> list[str] | None:
        source = self._subjects.source
        start, stop = (end - self._subjects.offset(oid) for end in row.extent)
        if start < 0 or stop > source.length(oid):
            return None
        return self._subject_speller.segments(row, source.part(oid, start, stop))

    def _append(
        self, alignments: Alignments, hsp: StoredHsp, oid: int, rows: Rows, query_length: int, is_own: bool
    ) -> None:
        length = self._subjects.source.length(oid)
        query = [end - self._query_start for end in hsp.query.extent]
        subject = [end - self._subjects.offset(oid) for end in hsp.subject.extent]
        translates_query, translates_subject = self._query_speller.is_translated, self._subject_speller.is_translated
        alignments.append(
            oid,
            length,
            query[0],
            subject[0],
            *rows,
            hsp.count("score"),
            hsp.real("bit_score"),
            hsp.real("sum_e" if "sum_e" in hsp.scores else "e_value"),
            1 if translates_subject else hsp.subject.strand,
            query_frame=frame_of(hsp.query.strand * translates_query, query[0], query[1], query_length),
            subject_frame=frame_of(hsp.subject.strand * translates_subject, subject[0], subject[1], length),
            linked=hsp.count("sum_n", 1),
            adjustment=min(hsp.count("comp_adjustment_method", 0), LAST_ADJUSTMENT),
            scored_identities=hsp.count("num_ident") if is_own and self._subjects.has_masks else None,
        )

    def _changed(self, hsp: StoredHsp, cause: str) -> BlastError:
        if self._name is None:
            return hsp.node.error(f"{cause}; the archive is damaged")
        advice = f"the database {self._name} has changed since the search, or else the archive is damaged"
        return DatabaseError(str(hsp.node.error(f"{cause}; {advice}")))
