"""What a search yields: views, made on demand, of the engine's flat arrays.

Coordinates are those of BLAST's reports: they count from 1 along the whole sequence and include both ends.
On the minus strand a sequence runs backward, so that its start is above its end; blastn's query always runs forward.
A translated sequence has its coordinates in bases, and its letters and counts in amino acids.
"""

from functools import cached_property
from itertools import groupby
from typing import Literal, NamedTuple

from cyblast.api.batch_result import BatchResult as BatchResult
from cyblast.api.deflines import Defline
from cyblast.api.matrices import similar_pairs
from cyblast.api.queries import Query
from cyblast.api.reports.rows import frame_of
from cyblast.api.subjects import Subjects
from cyblast.core.alignments import Alignments
from cyblast.core.scoring import NucleotideScoring, ScoringSystem


class QueryResult:
    """The hits of one query, best first."""

    def __init__(
        self,
        query: Query,
        alignments: Alignments,
        subjects: Subjects,
        scoring: ScoringSystem,
        warnings: tuple[str, ...],
    ) -> None:
        self._query = query
        self._alignments = alignments
        self._subjects = subjects
        self._scoring = scoring
        self.warnings = warnings

    def __repr__(self) -> str:
        return f"<QueryResult {self.id!r}: {_count(len(self.hits), 'hit')}>"

    @property
    def id(self) -> str:
        return self._query.defline.seqid

    @property
    def title(self) -> str:
        return self._query.defline.title

    @property
    def length(self) -> int:
        return self._query.length

    @cached_property
    def hits(self) -> tuple["Hit", ...]:
        alignments = self._alignments
        runs = groupby(range(len(alignments)), key=lambda index: alignments[index]["oid"])
        return tuple(Hit(self, oid, tuple(indices)) for oid, indices in runs)


class Hit:
    """One subject, with its alignments to the query."""

    def __init__(self, result: QueryResult, oid: int, indices: tuple[int, ...]) -> None:
        # Not the result itself: a cycle would keep a long run's results until the next garbage collection.
        self._query, self._alignments = result._query, result._alignments
        self._subjects, self._scoring = result._subjects, result._scoring
        self._oid = oid
        self._indices = indices

    def __repr__(self) -> str:
        return f"<Hit {self.id!r}: {_count(len(self._indices), 'HSP')}>"

    @cached_property
    def _defline(self) -> Defline:
        return self._subjects.deflines(self._oid)[0]

    @property
    def id(self) -> str:
        return self._defline.seqid

    @property
    def accession(self) -> str:
        """With its version, as in the second column of a standard table."""
        return self._defline.accver

    @property
    def title(self) -> str:
        return self._defline.title

    @property
    def length(self) -> int:
        return self._subjects.full_length(self._oid)

    @cached_property
    def hsps(self) -> tuple["HSP", ...]:
        """Lowest E-value first."""
        query = _Side(self._query.start, self._query.length)
        subject = _Side(self._subjects.offset(self._oid), self.length)
        return tuple(HSP(self._alignments, index, query, subject, self._scoring) for index in self._indices)


class _Side(NamedTuple):
    offset: int  # of the part that was searched
    length: int  # of the whole sequence

    def ends(self, start: int, stop: int, backward: bool) -> tuple[int, int]:
        low, high = self.offset + start + 1, self.offset + stop
        return (high, low) if backward else (low, high)

    def frame(self, start: int, stop: int, strand: int) -> int | None:
        return frame_of(strand, self.offset + start, self.offset + stop, self.length) or None


class HSP:
    """One local alignment: a high-scoring segment pair."""

    def __init__(
        self, alignments: Alignments, index: int, query: _Side, subject: _Side, scoring: ScoringSystem
    ) -> None:
        self._alignments, self._index, self._scoring = alignments, index, scoring
        fields = alignments[index]
        self.score = fields["score"]
        self.bit_score = fields["bit_score"]
        self.evalue = fields["evalue"]
        self.linked = fields["linked"]  # the size of the set that shares the E-value: n in a report's "Expect(n)"
        query_range = fields["query_start"], fields["query_stop"]
        subject_range = fields["subject_start"], fields["subject_stop"]
        self.query_frame = query.frame(*query_range, fields["query_frame"])  # None unless that side is translated
        self.subject_frame = subject.frame(*subject_range, fields["subject_frame"])
        self.strand: Literal["plus", "minus"] | None = None  # of a nucleotide subject
        if self.subject_frame or isinstance(scoring, NucleotideScoring):
            self.strand = "plus" if (self.subject_frame or fields["subject_strand"]) > 0 else "minus"
        self.query_start, self.query_end = query.ends(*query_range, backward=fields["query_frame"] < 0)
        self.subject_start, self.subject_end = subject.ends(*subject_range, backward=self.strand == "minus")
        self.length = fields["columns"]
        self.identities = fields["identities"]
        self.gaps = fields["gaps"]
        self.gap_openings = fields["gap_openings"]
        self.mismatches = self.length - self.identities - self.gaps

    def __repr__(self) -> str:
        return (
            f"<HSP query {self.query_start}-{self.query_end}, subject {self.subject_start}-{self.subject_end}, "
            f"{self.bit_score:.1f} bits, E={self.evalue:.3g}>"
        )

    @property
    def aligned_query(self) -> str:
        r"""In upper case and without masks; `-` is a gap, and `\` and `/` mark frame shifts in a translated row."""
        return self._alignments.rows(self._index)[0]

    @property
    def aligned_subject(self) -> str:
        """On the minus strand, the reverse complement or its translation."""
        return self._alignments.rows(self._index)[1]

    @property
    def positives(self) -> int:
        """Columns whose letters are equal, or are amino acids that score above zero in the unadjusted matrix."""
        pairs = similar_pairs(self._scoring)
        return self.identities + sum(pair in pairs for pair in zip(*self._alignments.rows(self._index), strict=True))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
