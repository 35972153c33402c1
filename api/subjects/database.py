"""Database: sequences that are opened once, and then searched or read many times."""

import operator
import os
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, Literal, cast

from cyblast.api.db.names import MOLECULES, resolve_name, stored_molecule
from cyblast.api.db.paths import reading
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.inputs.sequences import SequenceSource, read_entries
from cyblast.api.options import choose
from cyblast.api.subjects.in_memory import SeqSrc
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.api.subjects.opening import Opened, open_database
from cyblast.api.user_warnings import warn_user

if TYPE_CHECKING:
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

_SAMPLE_SIZE = 10  # sequences from which the kind is guessed
_BASES = PROTEIN.alphabet.encode("ACGTUN")
_LEAST_SHARE_OF_BASES = 0.75  # about three times that of proteins, with room for ambiguous letters


class Database(Opened):
    """A database that is opened once, and then searched or read any number of times, from any threads.

    `source` is what `-db` takes: the name of a BLAST database, several names with blanks between them, or a FASTA
    file. It may also be SeqRecords, Seqs, strings of letters or a `SeqSrc`. BLAST databases are mapped, and all else
    is read into memory now. `dbtype` is "prot" or "nucl"; without it the files or the first letters decide.

    >>> from Bio.Seq import Seq
    >>> from Bio.SeqRecord import SeqRecord
    >>> from cyblast.api import blastp
    >>> database = Database([SeqRecord(Seq("MKTAYIAKQRQISFVKSHFSRQ"), "one"), SeqRecord(Seq("MVHLTPEEKS"), "two")])
    >>> len(database), "two" in database, database["two"].seq
    (2, True, Seq('MVHLTPEEKS'))
    >>> [hit.id for result in blastp(["KTAYIAKQRQISFVKSHF"], database, evalue=1e-3) for hit in result.hits]
    ['one']
    """

    def __init__(self, source: SequenceSource, *, dbtype: Literal["prot", "nucl"] | None = None) -> None:
        if dbtype is None:
            molecule, source = _guess_molecule(source)
        else:
            molecule = choose("dbtype", dbtype, MOLECULES)
        self._subjects = open_database(source, release=find_release(), warn=warn_user, molecule=molecule)

    @property
    def title(self) -> str:
        return self._subjects.title

    @property
    def dbtype(self) -> Literal["prot", "nucl"]:
        return "prot" if self._subjects.molecule is PROTEIN else "nucl"

    @cached_property
    def total_length(self) -> int:
        """The letters of all its sequences, counted exactly."""
        self._subjects.require_unchanged()
        return self._subjects.source.tally()[0] if self._subjects.is_subset else self._subjects.stored_letters

    def __repr__(self) -> str:
        return f"<Database {self.title!r}: {len(self):,} {self._subjects.molecule.name} sequences>"

    def __len__(self) -> int:
        return len(self._oids)

    def __iter__(self) -> Iterator["SeqRecord"]:
        return map(self._subjects.record, self._oids)

    def __contains__(self, id: object) -> bool:
        return isinstance(id, str) and bool(self._subjects.find(id))

    def __getitem__(self, key: str | int) -> "SeqRecord":
        """The first record of an id, or the record at a position. Raises KeyError or IndexError."""
        return self._subjects.record(self._oid(key))

    def __reduce__(self) -> tuple[Any, ...]:
        """A BLAST database is pickled as its paths, and any other with its records."""
        reopen = partial(Database, dbtype=self.dbtype)
        if not isinstance(self._subjects, BlastDatabase):
            return reopen, (list(self),)
        root = self._subjects.volumes.root
        paths = [*(os.path.splitext(alias.files[0])[0] for alias in root.aliases), *root.volumes]
        return reopen, (" ".join(f'"{path}"' for path in paths),)

    def get(self, id: str) -> "SeqRecord | None":
        """The first record of an id, or None.

        >>> Database(["MKTAYIAKQR"]).get("P12345") is None
        True
        """
        return next(map(self._subjects.record, self._subjects.find(id)), None)

    def find(self, id: str) -> list["SeqRecord"]:
        """All records of an id: duplicates, the versions of an accession, the chains of a structure.

        >>> import io
        >>> database = Database(io.StringIO(">a 1\\nMK\\n>A 2\\nMV\\n>a 3\\nML\\n"), dbtype="prot")
        >>> [record.description for record in database.find("a")]
        ['a 1', 'a 3']
        """
        return list(map(self._subjects.record, self._subjects.find(id)))

    def ids(self) -> Iterator[str]:
        """The id of each record, without reading any letters.

        >>> list(Database(["MKTAYIAKQR", "MVHLTPEEKS"]).ids())
        ['Subject_1', 'Subject_2']
        """
        self._subjects.require_unchanged()
        return (self._subjects.deflines(oid)[0].given_id for oid in self._oids)

    def sequence(self, key: str | int, start: int | None = None, stop: int | None = None) -> "Seq":
        """The same as `database[key].seq[start:stop]`, without unpacking the rest of a chromosome.

        >>> Database(["ACGTNNACGT"]).sequence(0, 2, -2)
        Seq('GTNNAC')
        """
        from Bio.Seq import Seq

        return Seq(self._subjects.part(self._oid(key), slice(start, stop)))

    @cached_property
    def _oids(self) -> Sequence[int]:
        subjects = self._subjects
        return array("i", subjects.oids()) if subjects.is_subset else range(subjects.source.oid_count)

    def _oid(self, key: str | int) -> int:
        if not isinstance(key, str):
            if not -len(self) <= operator.index(key) < len(self):
                raise IndexError(f"the database has no position {key}: it has {len(self)} sequences")
            return self._oids[key]
        if oids := self._subjects.find(key):
            return oids[0]
        raise KeyError(key)


def _guess_molecule(source: SequenceSource) -> tuple[Molecule, SequenceSource]:
    """The kind of a source, and the source with none of it used up."""
    sample = source
    if isinstance(source, Database):
        return MOLECULES[source.dbtype], source
    if isinstance(source, str | os.PathLike):
        with reading(source):
            if molecule := stored_molecule(source):
                return molecule, source
            sample = cast(str, resolve_name(source, PROTEIN, warn_user))
            if os.path.isfile(sample):
                return _kind_of(sample), source
    if isinstance(source, str | os.PathLike) or (hasattr(source, "read") and not isinstance(source, SeqSrc)):
        raise OptionError('dbtype must be given, as "prot" or "nucl", for a pipe or an open file')
    if isinstance(source, Iterator):
        sample = list(islice(source, _SAMPLE_SIZE))
        source = chain(sample, cast(Iterable[Any], source))
    return _kind_of(sample), source


def _kind_of(source: SequenceSource) -> Molecule:
    entries = read_entries(source, role="Subject", parse_deflines=False, warn=lambda _: None, molecule=PROTEIN)
    codes = b"".join(codes[:1000] for _, codes, _ in islice(entries, _SAMPLE_SIZE))
    bases = len(codes) - len(codes.translate(None, _BASES))
    return NUCLEOTIDE if bases > _LEAST_SHARE_OF_BASES * len(codes) else PROTEIN
