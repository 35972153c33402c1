"""What a search runs against: a BLAST database, a FASTA file in its place, or a set of subject sequences."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

from cyblast.api.db.database import Database
from cyblast.api.db.masks import Algorithm, find_algorithm
from cyblast.api.db.names import resolve_name
from cyblast.api.deflines import Defline, decode_text, unparsed_entry
from cyblast.api.errors import DatabaseError, OptionError, SearchError, SequenceError, Warn
from cyblast.api.fasta import FastaReader
from cyblast.api.molecules import NUCLEOTIDE_WARNING, PROTEIN, Molecule, looks_like_nucleotides
from cyblast.api.sequences import Entry, Header, SequenceSource, clip, defline_of, full_name, read_entries
from cyblast.api.textfile import Path, TextError
from cyblast.core.options import DatabaseSize, Release
from cyblast.core.packed import PackedSeqSrc
from cyblast.core.seqsrc import MemorySeqSrc, SeqSrc
from cyblast.core.sequence import SequenceBlk


class Subjects(ABC):
    """Sequences to search, numbered by OID from 0. Any number of searches and threads may share them."""

    source: SeqSrc
    size: DatabaseSize  # as the statistics see it
    is_database: bool  # reports show no titles or taxids for other subjects
    title = ""  # of a database
    has_masks = False  # whether the source gives the masks that are stored in a database

    @abstractmethod
    def deflines(self, oid: int) -> Sequence[Defline]:
        """The headers of one subject; there is at least one."""

    def offset(self, oid: int) -> int:
        """How many letters of the subject precede the part that is searched."""
        return 0

    def full_length(self, oid: int) -> int:
        return self.source.length(oid)


def open_database(
    name: Path, *, release: Release, warn: Warn, molecule: Molecule = PROTEIN, mask: str | None = None
) -> Subjects:
    """The value of -db: one or more BLAST databases, or else a FASTA file. Raises DatabaseError.

    `mask` is the number or name of stored masks that the source is to give. An unknown number raises OptionError.
    """
    try:
        found = resolve_name(name, molecule, warn)
        if isinstance(found, str):
            if mask is not None:
                _choose_mask(mask, {}, name, molecule, warn)
            return _FastaDatabase(found, molecule, warn)
        database = Database(found, molecule, release)
        algorithm = None if mask is None else _choose_mask(mask, database.mask_algorithms(), name, molecule, warn)
        if algorithm:
            database.load_masks(algorithm, warn)
    except OSError as error:
        raise DatabaseError(f"{error.filename or name} cannot be read: {error.strerror}") from None
    except (SequenceError, TextError) as error:
        raise DatabaseError(str(error)) from None
    if database.is_empty:
        warn(f"The database {name} is empty, or its alias files select no sequence")
    return _BlastDatabase(database, has_masks=algorithm is not None)


def _choose_mask(
    mask: str, algorithms: dict[int, Algorithm], name: Path, molecule: Molecule, warn: Warn
) -> Algorithm | None:
    """The messages begin with BLAST+'s own words."""
    try:
        algorithm = find_algorithm(mask, algorithms)
    except KeyError:
        stored = ", ".join(f"{number} ({algorithm.name})" for number, algorithm in algorithms.items())
        raise OptionError(
            f"Masking algorithm ID {mask} is not supported in {molecule.name} '{name}' BLAST database, "
            f"which has {stored or 'no masks'}"
        ) from None
    if algorithm is None:
        warn(f"Subject mask not found in {name}, proceeding without subject masking.")
    return algorithm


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
    return _SubjectSequences(entries, location, lcase_masking, molecule, warn)


def _new_store(molecule: Molecule) -> SequenceBlk | PackedSeqSrc:
    return PackedSeqSrc() if molecule.alphabet.is_nucleotide else SequenceBlk()


def _source_of(store: SequenceBlk | PackedSeqSrc) -> SeqSrc:
    return MemorySeqSrc(store) if isinstance(store, SequenceBlk) else store


class _SubjectSequences(Subjects):
    is_database = False

    def __init__(
        self,
        entries: Iterable[Entry],
        location: tuple[int, int] | None,
        lcase_masking: bool,
        molecule: Molecule,
        warn: Warn,
    ) -> None:
        self._molecule = molecule
        self._offset = location[0] if location else 0
        self._headers: list[Header] = []
        self._full_lengths: list[int] = []
        store, lengths = _new_store(molecule), []
        for header, whole, lower_case in entries:
            self._headers.append(header)
            self._full_lengths.append(len(whole))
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
        return (defline_of(self._headers[oid], "Subject", oid + 1, self._molecule),)

    def offset(self, oid: int) -> int:
        return self._offset

    def full_length(self, oid: int) -> int:
        return self._full_lengths[oid]


class _BlastDatabase(Subjects):
    is_database = True

    def __init__(self, database: Database, has_masks: bool) -> None:
        self.has_masks = has_masks
        self.source = database.source
        self.size = database.size
        self.title = database.title
        self._database = database

    def deflines(self, oid: int) -> Sequence[Defline]:
        return self._database.deflines(oid)


class _FastaDatabase(Subjects):
    """A FASTA file, as the database that makeblastdb would make of it without -parse_seqids."""

    is_database = True

    def __init__(self, path: Path, molecule: Molecule, warn: Warn) -> None:
        self._molecule = molecule
        reader = FastaReader(path, molecule, warn)
        store, letters = _new_store(molecule), 0
        self._headers: list[bytes] = []
        for line, header, codes, _ in reader:
            if header is None:
                raise reader.error(line, "a FASTA file used as a database must begin with a '>' header")
            if not codes:
                reader.warn(line, "Ignoring a record that has no sequence data")
                continue
            if not letters and molecule is PROTEIN and looks_like_nucleotides(codes):
                reader.warn(line, NUCLEOTIDE_WARNING)
            store.append(codes)
            letters += len(codes)
            self._headers.append(header)
        if not letters:
            raise SequenceError(f"{reader.name} holds no sequences")
        self.source = _source_of(store)
        self.size = DatabaseSize(letters, len(self._headers))
        self.title = reader.name

    def deflines(self, oid: int) -> Sequence[Defline]:
        title = self._headers[oid].replace(b"\t", b"   ").replace(b"\\t", b"   ").replace(b"\1", b" ")
        return (unparsed_entry(oid, decode_text(re.sub(rb"[\0-\x1f\x7f]", b"#", title)), self._molecule),)
