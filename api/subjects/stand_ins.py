"""Sequences that stand in for a database: those of a file, of objects, or of a source of the user's own."""

from collections.abc import Iterable, Iterator, Sequence
from threading import RLock
from typing import IO, TYPE_CHECKING, Any, ClassVar, cast
from weakref import WeakValueDictionary

from cyblast.api.errors import SequenceError, Warn
from cyblast.api.inputs.deflines import ORDINAL_DATABASE, Defline, stored_title, unparsed_entry
from cyblast.api.inputs.fasta import FastaReader
from cyblast.api.inputs.molecules import NUCLEOTIDE_WARNING, PROTEIN, Molecule, looks_like_nucleotides
from cyblast.api.inputs.seqids import general_id
from cyblast.api.inputs.sequences import (
    Header,
    SequenceSource,
    read_entries,
)
from cyblast.api.inputs.textfile import Path
from cyblast.api.subjects.base import Subjects
from cyblast.api.subjects.in_memory import SeqSrc, new_store, source_of
from cyblast.core.options import DatabaseSize

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord


class _MemoryDatabase(Subjects):
    """Sequences, as the database that makeblastdb would make of them without -parse_seqids."""

    is_database = True

    def __init__(self, entries: Iterable[tuple[Header, bytes]], molecule: Molecule, title: str) -> None:
        self.molecule, self.title = molecule, title
        self._headers: list[Header] = []
        store, letters = new_store(molecule), 0
        for header, codes in entries:
            store.append(codes)
            letters += len(codes)
            self._headers.append(header)
        if not letters:
            raise SequenceError(f"{title} holds no sequences")
        self.source = source_of(store)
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


def memory_database(sequences: SequenceSource, molecule: Molecule, warn: Warn) -> Subjects:
    """Of a SeqSrc, an open file, or SeqRecords, Seqs or strings."""
    if isinstance(sequences, SeqSrc):
        return _OwnDatabase(sequences, molecule, warn)
    if hasattr(sequences, "read"):
        return file_database(cast(IO[Any], sequences), molecule, warn)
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
