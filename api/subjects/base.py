"""Subjects: what searches and reports know about the sequences that are searched."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.core.options import DatabaseSize, Release
from cyblast.core.seqsrc import SeqSrc
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

    from cyblast.api.db.lookup import Lookup
    from cyblast.api.db.masks import Algorithm


class DatabasePart(NamedTuple):
    """One name of -db as reports describe it: on its own, and whatever list restricts the search."""

    name: str
    title: str
    date: str  # as in "Dec 19, 2026  1:40 AM"; "Unknown" for anything but a BLAST database
    letters: int
    sequences: int


class Subjects(ABC):
    """Sequences to search, numbered by OID from 0. Any number of searches and threads may share them."""

    source: SeqSrc
    size: DatabaseSize  # as the statistics see it
    molecule: Molecule
    is_database: bool  # reports show no titles or taxids for other subjects
    title = ""  # of a database
    version = 0  # of a BLAST database's format; the lowest, if its volumes differ
    is_subset = False  # whether some OIDs may take no part
    hides_deflines = False  # whether aliases leave out some of the headers of its entries
    query_warnings: tuple[str, ...] = ()  # what every query that is searched against it is warned of
    mask: "Algorithm | None" = None  # how the stored masks were made that the source gives

    @abstractmethod
    def deflines(self, oid: int) -> Sequence[Defline]:
        """The headers of one subject; there is at least one."""

    @property
    def has_masks(self) -> bool:
        return self.mask is not None

    @property
    def stored_letters(self) -> int:
        """Of all OIDs, whatever aliases say."""
        return self.size.letters

    @cached_property
    def parts(self) -> Sequence[DatabasePart]:
        return [DatabasePart(self.title, self.title, "Unknown", self.size.letters, self.size.sequences)]

    @cached_property
    def parses_ids(self) -> bool:
        """Whether the first subject's ids were parsed. Joined databases may differ: see each `Defline.is_parsed`."""
        return bool(self.source.oid_count) and self.deflines(0)[0].is_parsed

    @cached_property
    def lookup(self) -> "Lookup":
        from cyblast.api.db.lookup import Lookup, Stretch

        return Lookup([Stretch(range(self.source.oid_count))], self.deflines)

    def as_asked(self, label: str, release: Release, mask: str | None, warn: Warn) -> "Subjects":
        """With the size that a release counts, and the stored masks of a number or name. `label` is for messages."""
        if mask is not None:
            from cyblast.api.db.masks import choose_algorithm

            choose_algorithm(mask, {}, label, self.molecule, warn)
        return self

    def require_unchanged(self) -> None:  # noqa: B027
        """Raises DatabaseError if a file that is read in place has been truncated or written to.

        A search asks before each batch, which could crash, and again before it gives the batch's results.
        """

    def find(self, name: str) -> list[int]:
        """The subjects of an id; of those that differ only in case, the ones that have it as it is given."""
        return [oid for oid in self.lookup.find(name) if oid in self.source]

    def recount(self, selection: SeqSrc) -> DatabaseSize:
        """The size that the statistics see, if only a selection of the subjects takes part."""
        from cyblast.api.db.volume_set import tallied_size

        return tallied_size(selection.tally([0]))

    def oids(self) -> Iterator[int]:
        """Those that take part in searches."""
        return filter(self.source.__contains__, range(self.source.oid_count))

    def offset(self, oid: int) -> int:
        """How many letters of the subject precede the part that is searched."""
        return 0

    def full_length(self, oid: int) -> int:
        return self.source.length(oid)

    def letters(self, oid: int) -> str:
        """The whole subject, in upper case."""
        return self.part(oid, slice(None))

    def part(self, oid: int, positions: slice) -> str:
        """Of the letters that are searched. The slice has no step."""
        start, stop, _ = positions.indices(self.source.length(oid))
        return self.molecule.alphabet.decode(self.source.part(oid, start, max(start, stop)))

    def record(self, oid: int) -> "SeqRecord":
        return as_record(self.deflines(oid)[0], self.letters(oid), self.molecule)


def as_record(defline: Defline, letters: str, molecule: Molecule) -> "SeqRecord":
    """The record that Biopython would read from this entry in FASTA format, annotated with any taxids."""
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

    name = defline.given_id
    description = f"{name} {defline.title}".rstrip() if defline.is_parsed else defline.title
    record = SeqRecord(Seq(letters), name, name, description)
    record.annotations["molecule_type"] = "protein" if molecule is PROTEIN else "DNA"
    if any(defline.taxids):
        record.annotations["ncbi_taxid"] = list(map(str, defline.taxids))  # type: ignore[assignment]
    return record
