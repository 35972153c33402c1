"""Subjects that are held in memory, as those of -subject are, and the base of a user's own source of them."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence

from cyblast.api.errors import OptionError, SearchError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.sequences import (
    Entry,
    Header,
    SequenceObject,
    clip,
    defline_of,
    full_name,
)
from cyblast.api.subjects.base import Subjects
from cyblast.core import seqsrc
from cyblast.core.letters.packed import PackedSeqSrc
from cyblast.core.options import DatabaseSize
from cyblast.core.sequence import SequenceBlk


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


def new_store(molecule: Molecule) -> SequenceBlk | PackedSeqSrc:
    return PackedSeqSrc() if molecule.alphabet.is_nucleotide else SequenceBlk()


def source_of(store: SequenceBlk | PackedSeqSrc) -> seqsrc.SeqSrc:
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
        store, lengths = new_store(molecule), []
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
        self.source = source_of(store)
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
