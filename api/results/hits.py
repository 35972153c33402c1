"""QueryResult and Hit: the subjects that one query found, and the alignments with each."""

from collections.abc import Iterator
from typing import TYPE_CHECKING, overload

from cyblast.api.inputs.deflines import Defline
from cyblast.api.records import SearchStatistics
from cyblast.api.reports.descriptions import summary_of
from cyblast.api.results.finding import Finding
from cyblast.api.results.hsp import HSP

if TYPE_CHECKING:
    import pandas
    from Bio import Blast
    from Bio.SearchIO import _model as searchio
    from Bio.SeqRecord import SeqRecord
    from typing_extensions import Unpack

    from cyblast.api.results.writing import ReportKeywords


class Hit:
    """One subject, with its alignments to the query. Iterating or indexing gives its HSPs.

    >>> from cyblast.api import blastp
    >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", subjects="WWMKTAYIAKQRQISF")
    >>> hit = result.hits[0]
    >>> hit.id, round(hit.query_coverage), str(hit.subject.seq)
    ('Subject_1', 64, 'WWMKTAYIAKQRQISF')
    """

    __slots__ = ("_finding", "_indices", "_oid")

    def __init__(self, finding: Finding, oid: int, indices: range) -> None:
        self._finding, self._oid, self._indices = finding, oid, indices

    def __reduce__(self) -> tuple[object, ...]:
        return Hit, (self._finding, self._oid, self._indices)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Hit) and self.hsps == other.hsps

    def __hash__(self) -> int:
        return hash(self.hsps)

    def __repr__(self) -> str:
        return f"<Hit {self.id!r}: {_count(len(self), 'HSP')}, {self.bit_score:.1f} bits, E={self.evalue:.3g}>"

    def _repr_html_(self) -> str:
        from cyblast.api.results.display import alignments_html

        return alignments_html(self._finding, self._indices)

    def __len__(self) -> int:
        return len(self._indices)

    def __iter__(self) -> Iterator[HSP]:
        return (HSP(self._finding, index) for index in self._indices)

    @overload
    def __getitem__(self, key: int) -> HSP: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[HSP, ...]: ...
    def __getitem__(self, key: int | slice) -> HSP | tuple[HSP, ...]:
        return self.hsps[key] if isinstance(key, slice) else HSP(self._finding, self._indices[key])

    @property
    def hsps(self) -> tuple[HSP, ...]:
        """Lowest E-value first."""
        return tuple([HSP(self._finding, index) for index in self._indices])

    @property
    def _defline(self) -> Defline:
        return self._finding.info.subjects.deflines(self._oid)[0]

    @property
    def id(self) -> str:
        """As it was given: the id of a SeqRecord, or the first word of a header."""
        return self._finding.subject_ids[self._oid]

    @property
    def accession(self) -> str:
        """With its version, as in the second column of a standard table."""
        return self._defline.accver

    @property
    def title(self) -> str:
        """The header, without the id if the database parsed it."""
        return self._defline.title

    @property
    def taxids(self) -> tuple[int, ...]:
        """Those of all the subject's headers, ascending."""
        deflines = self._finding.info.subjects.deflines(self._oid)
        return tuple(sorted({taxid for defline in deflines for taxid in defline.taxids if taxid}))

    @property
    def length(self) -> int:
        """Of the whole subject."""
        return self._finding.info.subjects.full_length(self._oid)

    @property
    def subject(self) -> "SeqRecord":
        """The whole subject, read anew each time."""
        return self._finding.info.subjects.record(self._oid)

    @property
    def evalue(self) -> float:
        """The lowest of its HSPs'."""
        return self[0].evalue

    @property
    def bit_score(self) -> float:
        """The highest of its HSPs'."""
        return max(hsp.bit_score for hsp in self)

    @property
    def query_coverage(self) -> float:
        """The percentage of the query, or of `query_loc`, that lies in any of its HSPs."""
        query = self._finding.batch.queries[self._finding.place]
        covered = summary_of(self._finding.alignments, self._indices.start, self._indices.stop)["covered"]
        return 100 * covered / (query.stop - query.start)


class QueryResult:
    """The hits of one query, best first. Iterating gives them, and indexing takes a rank or a subject's id.

    >>> from cyblast.api import blastp
    >>> result = next(blastp("examples/queries.fa", "examples/proteins.fa", evalue=1e-5))
    >>> result
    <QueryResult 'sp|B5RR32|EFP_BORRA': 11 hits>
    >>> result[0] == result["sp|B7J1E4|EFP_BORBZ"]
    True
    """

    __slots__ = ("_finding", "_hits", "_id")

    def __init__(self, finding: Finding) -> None:
        self._finding = finding
        self._hits: tuple[Hit, ...] | None = None
        self._id = ""

    def __reduce__(self) -> tuple[object, ...]:
        return QueryResult, (self._finding,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, QueryResult):
            return False
        return (self.id, self.length, self.hits) == (other.id, other.length, other.hits)

    def __hash__(self) -> int:
        return hash((self.id, self.length))

    def __repr__(self) -> str:
        return f"<QueryResult {self.id!r}: {_count(len(self), 'hit')}>"

    def _repr_html_(self) -> str:
        from cyblast.api.results.display import hits_html

        return hits_html(self._finding)

    def __len__(self) -> int:
        return len(self.hits)

    def __iter__(self) -> Iterator[Hit]:
        return iter(self.hits)

    def __contains__(self, hit: object) -> bool:
        return any(hit == (each.id if isinstance(hit, str) else each) for each in self.hits)

    @overload
    def __getitem__(self, key: int | str) -> Hit: ...
    @overload
    def __getitem__(self, key: slice) -> tuple[Hit, ...]: ...
    def __getitem__(self, key: int | str | slice) -> Hit | tuple[Hit, ...]:
        if not isinstance(key, str):
            return self.hits[key]
        for hit in self.hits:
            if hit.id == key:
                return hit
        raise KeyError(key)

    @property
    def hits(self) -> tuple[Hit, ...]:
        if self._hits is None:
            finding = self._finding
            self._hits = tuple([Hit(finding, oid, indices) for oid, indices in finding.alignments.by_subject()])
        return self._hits

    @property
    def id(self) -> str:
        """As it was given: the id of a SeqRecord, or the first word of a header. Bare letters are Query_1 and so on."""
        self._id = self._id or self._finding.query_id
        return self._id

    @property
    def title(self) -> str:
        """The header, without the id under `parse_deflines`."""
        return self._finding.batch.queries.defline(self._finding.place).title

    @property
    def length(self) -> int:
        """Of the whole query."""
        return self._finding.query_length

    @property
    def warnings(self) -> tuple[str, ...]:
        """Such as why the query could not be searched."""
        return self._finding.batch.warnings.get(self._finding.place, ())

    @property
    def statistics(self) -> SearchStatistics | None:
        """What the E-values rest on; None if the query could not be searched."""
        if (found := self._finding.batch.statistics(self._finding.place)) is None:
            return None
        used = found.gapped or found.ungapped
        return SearchStatistics(
            lambda_=used.lambda_,
            K=used.K,
            H=used.H,
            length_adjustment=found.length_adjustment,
            search_space=found.search_space,
        )

    def format(self, outfmt: int | str = 0, **options: "Unpack[ReportKeywords]") -> str:
        """A whole report of this query, in any format that is one text. The arguments are as for `write_report`.

        >>> from cyblast.api import blastp
        >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", subjects="WWMKTAYIAKQRQISF")
        >>> result.format("10 qseqid length sstart")
        'Query_1,14,3\\n'
        """
        from cyblast.api.results.writing import report_text

        return report_text([self._finding], outfmt, options)

    def to_biopython(self) -> "Blast.Record":
        """The record that `Bio.Blast.parse` reads from the XML report, with that format's ids and rounding.

        >>> from cyblast.api import blastp
        >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", subjects="WWMKTAYIAKQRQISF")
        >>> result.to_biopython()[0][0].annotations["identity"]
        14
        """
        from cyblast.api.results.biopython import record_of

        return record_of(self._finding)

    def to_searchio(self) -> "searchio.QueryResult":
        """As `Bio.SearchIO` reads the XML report, but with the ids as they were given.

        >>> from cyblast.api import blastp
        >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", subjects="WWMKTAYIAKQRQISF")
        >>> result.to_searchio()["Subject_1"][0].hit_range
        (2, 16)
        """
        from cyblast.api.results.biopython import searchio_result_of

        return searchio_result_of(self._finding)

    def to_dataframe(self) -> "pandas.DataFrame":
        """A row for each HSP, as the function `to_dataframe` makes them."""
        from cyblast.api.results.frames import dataframe_of

        return dataframe_of([self._finding])


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
