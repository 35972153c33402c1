"""HSP: one local alignment, with the coordinates of BLAST's reports."""

from itertools import groupby
from typing import TYPE_CHECKING, Literal

from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.reports.display import frame_of
from cyblast.api.results.finding import Finding
from cyblast.api.scoring.matrices import similar_pairs

if TYPE_CHECKING:
    from Bio.Align import Alignment

LEAST_EVALUE = 1e-180
SHIFT_MARKS = "\\/"


class HSP:
    """One local alignment: a high-scoring segment pair.

    Coordinates count from 1 along the whole sequence and include both ends. A sequence that runs backward, on the
    minus strand or in a negative frame, has its start above its end; blastn's query always runs forward. A translated
    sequence has its coordinates in bases, and its letters and counts in amino acids.

    >>> from cyblast.api import blastp
    >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", "WWMKTAYLAKQRGQISFVKSHFSRQ")
    >>> hsp = result.hits[0].hsps[0]
    >>> hsp.cigar, hsp.identities, hsp.length
    ('10M1D12M', 21, 23)
    >>> print(hsp.aligned_query, hsp.midline, hsp.aligned_subject, sep="\\n")
    MKTAYIAKQR-QISFVKSHFSRQ
    MKTAY+AKQR QISFVKSHFSRQ
    MKTAYLAKQRGQISFVKSHFSRQ
    """

    __slots__ = ("_fields", "_finding", "_index")

    def __init__(self, finding: Finding, index: int) -> None:
        self._finding, self._index, self._fields = finding, index, finding.alignments[index]

    def __reduce__(self) -> tuple[object, ...]:
        return HSP, (self._finding, self._index)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, HSP) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        ends = self.query_start, self.query_end, self.subject_start, self.subject_end
        return self.query_id, self.subject_id, ends, self.score, self.evalue, self._rows()

    def __repr__(self) -> str:
        return (
            f"<HSP query {self.query_start}-{self.query_end}, subject {self.subject_start}-{self.subject_end}, "
            f"{self.bit_score:.1f} bits, E={self.evalue:.3g}>"
        )

    def __str__(self) -> str:
        from cyblast.api.results.display import alignment_text

        return alignment_text(self._finding, self._index)

    def _repr_html_(self) -> str:
        from cyblast.api.results.display import alignments_html

        return alignments_html(self._finding, range(self._index, self._index + 1))

    @property
    def query_id(self) -> str:
        return self._finding.query_id

    @property
    def subject_id(self) -> str:
        return self._finding.subject_ids[self._fields["oid"]]

    @property
    def score(self) -> int:
        """The raw score."""
        return self._fields["score"]

    @property
    def bit_score(self) -> float:
        return self._fields["bit_score"]

    @property
    def evalue(self) -> float:
        """As in BLAST's reports, it is 0 below 1e-180."""
        evalue = self._fields["evalue"]
        return evalue if evalue >= LEAST_EVALUE else 0.0

    @property
    def linked_count(self) -> int:
        """How many HSPs share this E-value by sum statistics, this one included: n in a report's "Expect(n)"."""
        return self._fields["linked"]

    @property
    def length(self) -> int:
        """The number of columns."""
        return self._fields["columns"]

    @property
    def identities(self) -> int:
        return self._fields["identities"]

    @property
    def percent_identity(self) -> float:
        return self.identities / self.length * 100

    @property
    def positives(self) -> int:
        """Columns whose letters are equal, or are amino acids that score above zero in the unadjusted matrix."""
        midline = self.midline
        return len(midline) - midline.count(" ")

    @property
    def mismatches(self) -> int:
        return self.length - self.identities - self.gaps

    @property
    def gaps(self) -> int:
        """Columns with a gap."""
        return self._fields["gaps"]

    @property
    def gap_openings(self) -> int:
        return self._fields["gap_openings"]

    @property
    def query_slice(self) -> slice:
        """What cuts the aligned part out of the query, on its plus strand."""
        offset = self._finding.query_offset
        return slice(offset + self._fields["query_start"], offset + self._fields["query_stop"])

    @property
    def subject_slice(self) -> slice:
        """What cuts the aligned part out of the subject, on its plus strand."""
        offset = self._finding.info.subjects.offset(self._fields["oid"])
        return slice(offset + self._fields["subject_start"], offset + self._fields["subject_stop"])

    @property
    def query_start(self) -> int:
        return _ends(self.query_slice, self._fields["query_frame"] < 0)[0]

    @property
    def query_end(self) -> int:
        return _ends(self.query_slice, self._fields["query_frame"] < 0)[1]

    @property
    def subject_start(self) -> int:
        return _ends(self.subject_slice, self.subject_strand == "minus")[0]

    @property
    def subject_end(self) -> int:
        return _ends(self.subject_slice, self.subject_strand == "minus")[1]

    @property
    def subject_strand(self) -> Literal["plus", "minus"] | None:
        """None if the subject is a protein."""
        if self._finding.info.settings.subject_molecule is PROTEIN:
            return None
        return "plus" if (self._fields["subject_frame"] or self._fields["subject_strand"]) > 0 else "minus"

    @property
    def query_frame(self) -> int | None:
        """1 to 3 or -1 to -3, along the whole query; None unless it is translated."""
        part = self.query_slice
        return frame_of(self._fields["query_frame"], part.start, part.stop, self._finding.query_length) or None

    @property
    def subject_frame(self) -> int | None:
        """1 to 3 or -1 to -3, along the whole subject; None unless it is translated."""
        part, length = self.subject_slice, self._finding.info.subjects.full_length(self._fields["oid"])
        return frame_of(self._fields["subject_frame"], part.start, part.stop, length) or None

    @property
    def aligned_query(self) -> str:
        r"""In upper case and without masks; `-` is a gap, and `\` and `/` mark frame shifts in a translated row."""
        return self._rows()[0]

    @property
    def aligned_subject(self) -> str:
        """On the minus strand, the reverse complement or its translation."""
        return self._rows()[1]

    def _rows(self) -> tuple[str, str]:
        return self._finding.alignments.rows(self._index)

    @property
    def midline(self) -> str:
        """For nucleotides `|` at an identity; for proteins the letter, and `+` at any other positive."""
        settings = self._finding.info.settings
        similar, bar = similar_pairs(settings.scoring), "|" if settings.options.nucleotide else ""
        return "".join(
            bar or a if a == b else "+" if (a, b) in similar else " " for a, b in zip(*self._rows(), strict=True)
        )

    @property
    def cigar(self) -> str:
        r"""Along the aligned strings: M for pairs, I for letters of the query alone, D for those of the subject alone.

        Frame shifts appear as their marks, `\` and `/`.
        """
        return "".join(f"{len(list(run))}{kind}" for kind, run in groupby(map(_operation, *self._rows())))

    def to_alignment(self) -> "Alignment":
        """A `Bio.Align.Alignment`, with the subject as its target. A translated side counts its aligned residues.

        >>> from cyblast.api import blastn
        >>> (result,) = blastn("TTGACCGTAGGCTTAACGCA", "GGTGCGTTAAGCCTACGGTCAA", task="blastn-short", evalue=1e-3)
        >>> result.hits[0].hsps[0].to_alignment().coordinates.tolist()
        [[22, 2], [0, 20]]
        """
        from cyblast.api.results.biopython import alignment_of

        subject_length = self._finding.info.subjects.full_length(self._fields["oid"])
        return alignment_of(self, self._finding.query_length, subject_length)


def _ends(part: slice, backward: bool) -> tuple[int, int]:
    return (part.stop, part.start + 1) if backward else (part.start + 1, part.stop)


def _operation(query: str, subject: str) -> str:
    if query == "-":
        return subject if subject in SHIFT_MARKS else "D"
    if subject == "-":
        return query if query in SHIFT_MARKS else "I"
    return "M"
