"""One run of makeblastdb: inputs, taxids and masks into a database, with BLAST+'s log."""

import os
import re
import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from typing import IO, TYPE_CHECKING, Any

from cyblast.api.db.dates import short_date
from cyblast.api.db.limits import FILE_LIMIT
from cyblast.api.db.writer.database import DatabaseWriter
from cyblast.api.db.writer.entries import Design, Entry, Log, check_naming, check_version_and_taxid
from cyblast.api.db.writer.inputs import Input, Reader, database_input
from cyblast.api.db.writer.staging import existing_files, refuse_replacing
from cyblast.api.errors import OptionError, SequenceError, Warn
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.textfile import Path, file_name
from cyblast.core.options import Release
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.db.writer.mask_files import MaskFile
    from cyblast.api.db.writer.taxids import TaxidMap

INPUT_TYPES = ("fasta", "blastdb", "asn1_txt", "asn1_bin")

_SIZE = r"\s*(\d+\.?\d*|\.\d+)\s*(?:([KMGT])(I)?)?B?\s*"


class Recipe(NamedTuple):
    """The flags of makeblastdb."""

    name: str
    molecule: Molecule
    release: Release
    title: str
    input_type: str = "fasta"
    parse_seqids: bool = False
    hash_index: bool = False
    taxid: int | None = None
    taxid_map: Path | Mapping[str, int] | None = None
    mask_data: Sequence[Path] = ()
    mask_id: Sequence[str] = ()
    mask_desc: Sequence[str] = ()
    lcase_masking: bool = False
    blastdb_version: int = 5
    max_file_sz: int | str | None = None

    def reader(self, warn: Warn) -> Reader:
        return Reader(self.molecule, self.parse_seqids, self.lcase_masking, warn)

    def open(self, source: Path | IO[Any], warn: Warn) -> Input:
        """A file or database of the input type. No sequence is read yet."""
        if self.input_type == "blastdb" and isinstance(source, str | os.PathLike):
            return database_input(source, self.molecule, self.release, warn)
        if isinstance(source, str | os.PathLike) and source != "-":
            self._check_file(source)
        if self.input_type == "fasta":
            return self.reader(warn).file(source)
        if self.input_type not in ("asn1_txt", "asn1_bin"):
            raise OptionError(f"{file_name(source)} cannot be read with the input_type {self.input_type!r}")
        from cyblast.api.db.writer.asn1_input import asn1_entries

        is_binary = self.input_type == "asn1_bin"
        entries = asn1_entries(source, self.molecule, is_binary=is_binary)
        return Input("FASTA", entries, has_ids=True)  # so says the log of BLAST+

    def _check_file(self, path: Path) -> None:
        if not os.path.exists(path):
            raise OptionError(f"File {file_name(path)} does not exist")
        if os.path.isfile(path) and not os.path.getsize(path):
            raise OptionError(f"File {file_name(path)} is empty")
        refuse_replacing(self.name, self.molecule, [path])


def build(recipe: Recipe, inputs: Sequence[Input], warn: Warn, log: Log = lambda _: None) -> None:
    """Make the database. Raises OptionError or SequenceError, and then leaves any old one as it was."""
    _check(recipe, inputs)
    largest_file = _largest_file(recipe)
    for line in _heading(recipe, largest_file):
        log(line)
    with ExitStack() as opened:
        notes = _Annotations(recipe, opened, warn, log)
        algorithms = [text for source in inputs for text in source.algorithms]
        design = Design(
            recipe.molecule,
            recipe.title,
            recipe.blastdb_version,
            has_ids=any(source.has_ids for source in inputs),
            has_hashes=recipe.hash_index,
            largest_file=largest_file,
            algorithms=algorithms + [file.algorithm for file in notes.masks],
            has_summary=recipe.release.writes_database_summary,
        )
        writer = opened.enter_context(DatabaseWriter(recipe.name, design, warn))
        for source in inputs:
            _add(source, notes, writer, log)
        if not writer.count:
            raise SequenceError("No sequences added")
        notes.warn_of_unused(warn)
        writer.finish()
    log("\n")


def _add(source: Input, notes: "_Annotations", writer: DatabaseWriter, log: Log) -> None:
    start, before = time.perf_counter(), writer.count
    for number, entry in enumerate(source.entries, 1):
        entry = notes.apply(entry)
        if entry.codes:
            writer.add(entry)
        else:
            ids = entry.deflines[0].ids
            log(f"Ignoring sequence '{ids[0].long_form if ids else f'lcl|{number}'}' as it has no sequence data")
    seconds = time.perf_counter() - start
    log(f"Adding sequences from {source.kind}; added {writer.count - before} sequences in {seconds:g} seconds.")


class _Annotations:
    """The taxids and masks that options and files add to entries."""

    def __init__(self, recipe: Recipe, opened: ExitStack, warn: Warn, log: Log) -> None:
        self.masks: list[MaskFile] = []
        self._taxid = recipe.taxid
        self._taxids: TaxidMap | None = None
        self._number = 0  # of the last entry, through all inputs
        if recipe.taxid_map is not None:
            from cyblast.api.db.writer import taxids

            self._taxids = opened.enter_context(closing(taxids.TaxidMap(recipe.taxid_map, warn)))
        for index, path in enumerate(recipe.mask_data):
            from cyblast.api.db.writer import mask_files

            naming = [*recipe.mask_id[index : index + 1], *recipe.mask_desc[index : index + 1]]
            self.masks.append(opened.enter_context(closing(mask_files.MaskFile(path, *naming))))
            log(f"Mask file: {file_name(path)}")

    def apply(self, entry: Entry) -> Entry:
        self._number += 1
        if self._taxid is not None:
            deflines = [line._replace(taxids=(self._taxid,), leaf_taxids=()) for line in entry.deflines]
            entry = entry._replace(deflines=deflines)
        if self._taxids:
            entry = entry._replace(deflines=list(map(self._taxids.apply, entry.deflines)))
        for file in self.masks:
            entry = file.apply(entry, self._number)
        return entry

    def warn_of_unused(self, warn: Warn) -> None:
        if self._taxids and not self._taxids.has_matched:
            warn("No sequences matched any of the taxids provided.")
        for file in self.masks:
            if file.has_masks and not file.has_matched:
                warn(
                    f"No sequences matched any of the masks provided in {file.name}. "
                    "Give -parse_seqids to both or neither of the masking program and makeblastdb."
                )


def _check(recipe: Recipe, inputs: Sequence[Input]) -> None:
    check_naming(recipe.name, recipe.title)
    check_version_and_taxid(recipe.blastdb_version, recipe.taxid)
    files = [path for path in (recipe.taxid_map, *recipe.mask_data) if isinstance(path, str | os.PathLike)]
    refuse_replacing(recipe.name, recipe.molecule, files)
    if recipe.taxid_map is not None and recipe.taxid is not None:
        raise OptionError("taxid_map cannot be combined with taxid")
    if recipe.taxid_map is not None and not any(source.has_ids for source in inputs):
        raise OptionError("taxid_map requires parse_seqids")
    for option, texts in {"mask_id": recipe.mask_id, "mask_desc": recipe.mask_desc}.items():
        if texts and len(texts) != len(recipe.mask_data):
            raise OptionError(f"{option} must have one item for each file of mask_data")
    if recipe.mask_desc and not recipe.mask_id:
        raise OptionError("mask_desc requires mask_id")


def _largest_file(recipe: Recipe) -> int:
    """As in BLAST+, 1KB is 1000 bytes, 1KiB is 1024, and 0 is the default."""
    if not recipe.max_file_sz:
        return recipe.release.largest_database_file
    match = re.fullmatch(_SIZE, str(recipe.max_file_sz), re.IGNORECASE)
    if not match:
        raise OptionError(f"max_file_sz must be a size such as 500MB, not {recipe.max_file_sz!r}")
    power = " KMGT".index((match[2] or " ").upper())
    size = round(min(float(match[1]) * (1024 if match[3] else 1000) ** power, FILE_LIMIT))
    if size >= FILE_LIMIT:
        raise OptionError("max_file_sz must be < 4 GiB")
    return size or recipe.release.largest_database_file


def _heading(recipe: Recipe, largest_file: int) -> Iterator[str]:
    path, kind = os.path.abspath(recipe.name), recipe.molecule.name.capitalize()
    yield f"\n\nBuilding a new DB, current time: {short_date(time.localtime())}"
    yield f"New DB name:   {path}\nNew DB title:  {recipe.title}\nSequence type: {kind}"
    if existing_files(recipe.name, recipe.molecule):
        yield f"Deleted existing {kind} BLAST database named {path}"
    if recipe.input_type == "blastdb":
        yield "Keep Leaf Taxids: T"
    yield f"Keep MBits: T\nMaximum file size: {largest_file}B"
