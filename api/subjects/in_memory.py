"""Subjects that are held in memory: those of -subject, and sequences that stand in for a database."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from threading import RLock
from typing import IO, TYPE_CHECKING, Any, ClassVar
from weakref import WeakValueDictionary

from cyblast.api.errors import OptionError, SearchError, SequenceError, Warn
from cyblast.api.inputs.deflines import ORDINAL_DATABASE, Defline, stored_title, unparsed_entry
from cyblast.api.inputs.fasta import FastaReader
from cyblast.api.inputs.molecules import NUCLEOTIDE_WARNING, PROTEIN, Molecule, looks_like_nucleotides
from cyblast.api.inputs.seqids import general_id
from cyblast.api.inputs.sequences import (
    Entry,
    Header,
    SequenceObject,
    SequenceSource,
    clip,
    defline_of,
    full_name,
    read_entries,
)
from cyblast.api.inputs.textfile import Path
from cyblast.api.subjects.base import Subjects
from cyblast.core import seqsrc
from cyblast.core.letters.packed import PackedSeqSrc
from cyblast.core.options import DatabaseSize
from cyblast.core.sequence import SequenceBlk

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord


class SeqSrc(ABC):
    """The base of a source of sequences of your own, which any search takes in place of a database.

    A search asks for each sequence once, in order, and keeps only its header and encoded letters. It asks again for
    the records that hits are asked for. It never calls from two threads at once, and passes on any exception.

    >>> from cyblast.api import blastp
    >>> class Prefixes(SeqSrc):
    ...     protein = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEK"
    ...     def __len__(self):
    ...         return 3
    ...     def __getitem__(self, index):
    ...         return self.protein[: 20 + 10 * index]
    >>> (result,) = blastp([Prefixes.protein], Prefixes())
    >>> [hit.length for hit in result.hits]
    [40, 30, 20]
    """

    @abstractmethod
    def __len__(self) -> int:
        """The number of sequences."""

    @abstractmethod
    def __getitem__(self, index: int) -> SequenceObject:
        """A SeqRecord, a Seq or a string of letters, for an index from 0 to `len(self) - 1`."""

    def __iter__(self) -> Iterator[SequenceObject]:
        """All sequences in order. Override this if there is a quicker way than to ask for each."""
        return (self[index] for index in range(len(self)))


def read_subjects(
    source: SequenceSource,
    *,
    location: tuple[int, int] | None,
    lcase_masking: bool,
    parse_deflines: bool,
    warn: Warn,
    molecule: Molecule = PROTEIN,
) -> Subjects:
    """The value of -subject. `location` is the 0-based, half-open part of each sequence to search."""
    entries = read_entries(source, role="Subject", parse_deflines=parse_deflines, warn=warn, molecule=molecule)
    return SubjectSequences(entries, location, lcase_masking, molecule, warn)


def _new_store(molecule: Molecule) -> SequenceBlk | PackedSeqSrc:
    return PackedSeqSrc() if molecule.alphabet.is_nucleotide else SequenceBlk()


def _source_of(store: SequenceBlk | PackedSeqSrc) -> seqsrc.SeqSrc:
    return seqsrc.MemorySeqSrc(store) if isinstance(store, SequenceBlk) else store


class SubjectSequences(Subjects):
    is_database = False

    def __init__(
        self,
        entries: Iterable[Entry],
        location: tuple[int, int] | None,
        lcase_masking: bool,
        molecule: Molecule,
        warn: Warn,
    ) -> None:
        self.molecule = molecule
        self._offset = location[0] if location else 0
        self._headers: list[Header] = []
        self._wholes: list[bytes] = []  # kept only if the source has no more than parts of them
        store, lengths = _new_store(molecule), []
        for header, whole, lower_case in entries:
            self._headers.append(header)
            if location:
                self._wholes.append(whole)
            if self._offset > len(whole):
                raise OptionError(f"Invalid from coordinate (greater than sequence length) for {self._last_name()}")
            codes, masks = clip(whole, lower_case if lcase_masking else [], location)
            if not codes:
                warn(f"{self._last_name(untitled=' ')}: Subject sequence contains no data")
            store.append(codes, masks)
            lengths.append(len(codes))
        if not lengths:
            raise SearchError("There are no subject sequences")
        if isinstance(store, SequenceBlk):
            store.replace_pyrrolysine()
        self.source = _source_of(store)
        size = DatabaseSize(sum(lengths), len(lengths))
        self.size = size._replace(shortest=max(size.shortest, min(lengths)))

    def _last_name(self, untitled: str = "") -> str:
        """BLAST+'s warnings have a blank after the id even if no title follows."""
        (defline,) = self.deflines(len(self._headers) - 1)
        return full_name(defline) + ("" if defline.title else untitled)

    def deflines(self, oid: int) -> Sequence[Defline]:
        return (defline_of(self._headers[oid], "Subject", oid + 1, self.molecule),)

    def offset(self, oid: int) -> int:
        return self._offset

    def full_length(self, oid: int) -> int:
        return len(self._wholes[oid]) if self._wholes else super().full_length(oid)

    def letters(self, oid: int) -> str:
        return self.molecule.alphabet.decode(self._wholes[oid]) if self._wholes else super().letters(oid)


class _MemoryDatabase(Subjects):
    """Sequences, as the database that makeblastdb would make of them without -parse_seqids."""

    is_database = True

    def __init__(self, entries: Iterable[tuple[Header, bytes]], molecule: Molecule, title: str) -> None:
        self.molecule, self.title = molecule, title
        self._headers: list[Header] = []
        store, letters = _new_store(molecule), 0
        for header, codes in entries:
            store.append(codes)
            letters += len(codes)
            self._headers.append(header)
        if not letters:
            raise SequenceError(f"{title} holds no sequences")
        self.source = _source_of(store)
        self.size = DatabaseSize(letters, len(self._headers))

    def deflines(self, oid: int) -> Sequence[Defline]:
        header = self._headers[oid]
        if isinstance(header, Defline):
            name = header.stand_in if header.title else header.ids[0].label  # bare letters go by their number
            return (Defline((general_id(ORDINAL_DATABASE, oid),), header.title or name, name, (0,)),)
        return (unparsed_entry(oid, stored_title(header).replace("\1", " "), self.molecule),)


def file_database(file: Path | IO[Any], molecule: Molecule, warn: Warn) -> Subjects:
    reader = FastaReader(file, molecule, warn)
    return _MemoryDatabase(_file_entries(reader, molecule), molecule, reader.name)


def _file_entries(reader: FastaReader, molecule: Molecule) -> Iterator[tuple[bytes, bytes]]:
    is_first = True
    for line, header, codes, _ in reader:
        if header is None:
            raise reader.error(line, "a FASTA file used as a database must begin with a '>' header")
        if not codes:
            reader.warn(line, "Ignoring a record that has no sequence data")
            continue
        if is_first and molecule is PROTEIN and looks_like_nucleotides(codes):
            reader.warn(line, NUCLEOTIDE_WARNING)
        is_first = False
        yield header, codes


def object_database(sequences: SequenceSource, molecule: Molecule, warn: Warn) -> Subjects:
    """Of SeqRecords, Seqs or strings."""
    if isinstance(sequences, SeqSrc):
        return _OwnDatabase(sequences, molecule, warn)
    return _MemoryDatabase(_object_entries(sequences, molecule, warn), molecule, "Sequences in memory")


def _object_entries(sequences: SequenceSource, molecule: Molecule, warn: Warn) -> Iterator[tuple[Header, bytes]]:
    entries = read_entries(sequences, role="Subject", parse_deflines=False, warn=warn, molecule=molecule)
    return ((header, codes) for header, codes, _ in entries)


class _OwnDatabase(_MemoryDatabase):
    """A user's SeqSrc."""

    # By the identity of the source, since several searches may be given the same one.
    _turns: ClassVar["WeakValueDictionary[int, RLock]"] = WeakValueDictionary()

    def __init__(self, sequences: SeqSrc, molecule: Molecule, warn: Warn) -> None:
        self._sequences, self._turn = sequences, self._turns.setdefault(id(sequences), RLock())
        with self._turn:
            super().__init__(_object_entries(sequences, molecule, warn), molecule, type(sequences).__name__)
            if len(self._headers) != len(sequences):
                raise SequenceError(f"{self.title} has a length of {len(sequences)}, but gave {len(self._headers)}")

    def record(self, oid: int) -> "SeqRecord":
        """The user's own, with its features and annotations."""
        from Bio.SeqRecord import SeqRecord

        with self._turn:
            sequence = self._sequences[oid]
        return sequence if isinstance(sequence, SeqRecord) else super().record(oid)
