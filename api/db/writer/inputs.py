"""The entries that files of sequences, SeqRecords and other databases give to a new database."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import IO, TYPE_CHECKING, Any

from cyblast.api.db.limits import LARGEST_GI, LARGEST_TAXID, LONGEST_ID
from cyblast.api.db.masks import PROGRAMS
from cyblast.api.db.writer.entries import Entry
from cyblast.api.db.writer.masks import describe
from cyblast.api.errors import DatabaseError, SequenceError, Warn
from cyblast.api.inputs.deflines import ORDINAL_DATABASE, Defline, encode_text, stored_title
from cyblast.api.inputs.fasta import FastaReader, Runs
from cyblast.api.inputs.molecules import PROTEIN, Molecule, looks_like_nucleotides
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.seqids import SeqId, simple_id
from cyblast.api.inputs.textfile import Path
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.inputs.sequences import SequenceObject
    from cyblast.core.options import Release

LOWER_CASE = describe(PROGRAMS["other"], "", "lower_case", "the lower-case letters of the input")

_PROTEIN_REFSEQ = r"AP_\d{6}|[NXY]P_\d{6}(\d{3})?|WP_\d{9}|ZP_\d{8}"
_NUCLEOTIDE_REFSEQ = r"(AC|N[CGRT])_\d{6}|(N[MW]|X[MR])_\d{6}(\d{3})?|NZ_[A-Z].*"


class Input(NamedTuple):
    kind: str  # as makeblastdb's log calls it
    entries: Iterator[Entry]  # those without letters too
    has_ids: bool
    algorithms: Sequence[str] = ()  # of the masks that its entries have
    title: str = ""  # if it has one of its own


class Reader(NamedTuple):
    molecule: Molecule
    parse_seqids: bool
    lcase_masking: bool
    warn: Warn

    def file(self, source: Path | IO[Any]) -> Input:
        return self._input("FASTA", self._file_entries(source))

    def objects(self, sequences: Iterable["SequenceObject"]) -> Input:
        return self._input("SeqRecords", self._object_entries(sequences))

    def _input(self, kind: str, entries: Iterator[Entry]) -> Input:
        return Input(kind, entries, self.parse_seqids, [LOWER_CASE] if self.lcase_masking else [])

    def _file_entries(self, source: Path | IO[Any]) -> Iterator[Entry]:
        reader = FastaReader(source, _keeping_hyphens(self.molecule), self.warn)
        is_unchecked = self.molecule is PROTEIN
        for line, header, codes, lower_case in reader:
            if is_unchecked and looks_like_nucleotides(codes):
                reader.warn(line, "This looks like a nucleotide sequence, but is stored as a protein")
            is_unchecked = False
            try:
                yield self._entry(header or b"", codes, lower_case)
            except ValueError as error:
                raise reader.error(line, str(error)) from None

    def _object_entries(self, sequences: Iterable["SequenceObject"]) -> Iterator[Entry]:
        from cyblast.api.inputs.sequences import defline_of, read_entries

        entries = read_entries(sequences, role="Subject", parse_deflines=False, warn=self.warn, molecule=self.molecule)
        for number, (header, codes, lower_case) in enumerate(entries, 1):
            title = defline_of(header, "Subject", number, self.molecule).title
            try:
                yield self._entry(encode_text(title), codes, lower_case)
            except ValueError as error:
                raise SequenceError(f"Sequence {number}: {error}") from None

    def _entry(self, header: bytes, codes: bytes, lower_case: Runs) -> Entry:
        """Raises ValueError if the header needs ids and lacks them."""
        text = stored_title(header)
        if self.parse_seqids:
            deflines = [parse_defline(part, self.molecule) for part in text.rstrip("\1").split("\1")]
        else:
            deflines = [Defline((), text.replace("\1", " "))]
        return Entry(deflines, codes, {LOWER_CASE: lower_case} if lower_case and self.lcase_masking else {})


def parse_defline(text: str, molecule: Molecule) -> Defline:
    """Raises ValueError if it does not begin with ids that a database can hold."""
    word, _, title = text.lstrip(" ").partition(" ")
    if not word:
        raise ValueError("Defline lacks a proper ID")
    if len(encode_text(word)) > LONGEST_ID:
        raise ValueError(f"the id {word[:20]}... is longer than {LONGEST_ID} bytes")
    ids = parse_ids(word)
    if "|" not in word:
        return Defline(ids if _suits(ids[0], molecule) else (simple_id("lcl", ids[0].label),), title)
    return Defline(checked_ids(ids), title)


def checked_ids(ids: tuple[SeqId, ...]) -> tuple[SeqId, ...]:
    for seqid in ids:
        if seqid.tag in ("gi", "gim", "bbs", "bbm") and not 0 <= int(seqid.label) <= LARGEST_GI:
            raise ValueError(f"the number in {seqid.long_form} is above {LARGEST_GI} or below 0, so it has no key")
    return ids


def copied_defline(stored: Defline) -> Defline:
    """For another database. Raises ValueError if it has a number that cannot be indexed."""
    if not all(0 <= taxid <= LARGEST_TAXID for taxid in stored.taxids) or not 0 <= stored.ipg <= LARGEST_GI:
        raise ValueError("a taxid or an IPG is negative or too large")
    return stored._replace(ids=checked_ids(stored.ids) if stored.is_parsed else ())


def database_input(name: Path, molecule: Molecule, release: "Release", warn: Warn) -> Input:
    """The sequences that a BLAST database selects, with their ids, taxids and masks."""
    from cyblast.api.subjects.on_disk import open_stored
    from cyblast.core.letters.packed import masks_of

    database = open_stored(name, molecule, release, warn)
    masked = {}
    for algorithm in database.volumes.mask_algorithms().values():
        text = describe(PROGRAMS.get(algorithm.name, 0), algorithm.options, algorithm.name * algorithm.is_named)
        masked[text] = database.volumes.with_masks(algorithm, warn).source

    def entries() -> Iterator[Entry]:
        for oid in database.oids():
            try:
                deflines = list(map(copied_defline, database.deflines(oid)))
            except ValueError as error:
                raise DatabaseError(f"Sequence {oid} of {name} cannot be copied: {error}") from None
            masks = {text: runs for text, source in masked.items() if (runs := masks_of(source, oid))}
            yield Entry(deflines, database.source[oid], masks, f"{ORDINAL_DATABASE}:{oid}")
        database.require_unchanged()

    return Input("raw db source", entries(), database.parses_ids, list(masked), database.title)


def _keeping_hyphens(molecule: Molecule) -> Molecule:
    """Searches drop gaps from their input, but makeblastdb keeps them in proteins, and makes them N in nucleotides."""
    code = molecule.alphabet.encode("N" if molecule.alphabet.is_nucleotide else "-")
    return molecule._replace(codes=molecule.codes[: ord("-")] + code + molecule.codes[ord("-") + 1 :])


def _suits(seqid: SeqId, molecule: Molecule) -> bool:
    """Whether an id that was typed without a tag may be an accession of this molecule. Otherwise it is local."""
    if seqid.tag in ("lcl", "pdb"):
        return True
    if seqid.tag == "ref":
        return not re.fullmatch(_NUCLEOTIDE_REFSEQ if molecule is PROTEIN else _PROTEIN_REFSEQ, seqid.accession)
    has_three_letters = seqid.label[:3].isalpha() and seqid.label[3].isdigit()
    return seqid.tag != "prf" and (seqid.tag == "sp" or has_three_letters) == (molecule is PROTEIN)
