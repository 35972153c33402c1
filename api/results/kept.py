"""KeptSubjects: the subjects that were hit, copied out of their database so that results can do without it."""

from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.subjects import Subjects
from cyblast.api.subjects.base import as_record

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

LONGEST_KEPT = 50_000  # letters: every protein and gene, but not a chromosome for each read that hits it


class _Entry(NamedTuple):
    deflines: Sequence[Defline]
    offset: int
    length: int
    letters: str | None


class KeptSubjects(Subjects):
    """They keep their OIDs and the description of the whole database. They have no source to search, and no masks."""

    def __init__(self, subjects: Subjects, oids: Iterable[int]) -> None:
        self.size, self.is_database, self.title = subjects.size, subjects.is_database, subjects.title
        self.mask, self.parts, self.parses_ids = subjects.mask, subjects.parts, subjects.parses_ids
        self.source = None  # type: ignore[assignment]
        self._is_protein = subjects.molecule is PROTEIN
        self._entries: dict[int, _Entry] = {}
        self.add(subjects, oids)

    def add(self, subjects: Subjects, oids: Iterable[int]) -> None:
        for oid in oids:
            if oid not in self._entries:
                length = subjects.full_length(oid)
                letters = subjects.letters(oid) if length <= LONGEST_KEPT else None
                self._entries[oid] = _Entry(subjects.deflines(oid), subjects.offset(oid), length, letters)

    @property
    def molecule(self) -> Molecule:  # type: ignore[override]
        return PROTEIN if self._is_protein else NUCLEOTIDE

    def deflines(self, oid: int) -> Sequence[Defline]:
        return self._entries[oid].deflines

    def oids(self) -> Iterator[int]:
        raise ValueError("this format lists all subject sequences, but pickled results have only those that were hit")

    def offset(self, oid: int) -> int:
        return self._entries[oid].offset

    def full_length(self, oid: int) -> int:
        return self._entries[oid].length

    def letters(self, oid: int) -> str:
        letters = self._entries[oid].letters
        if letters is None:
            name = self.deflines(oid)[0].given_id
            raise ValueError(f"a pickled result lacks the letters of {name}, which has more than {LONGEST_KEPT:,}")
        return letters

    def record(self, oid: int) -> "SeqRecord":
        from Bio.Seq import Seq

        entry = self._entries[oid]
        record = as_record(entry.deflines[0], entry.letters or "", self.molecule)
        if entry.letters is None:
            record.seq = Seq(None, entry.length)
        return record
