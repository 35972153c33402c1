"""BLAST databases as the subjects of a search."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.db.aliases import Alias
from cyblast.api.db.names import resolve_name, stored_molecule
from cyblast.api.db.paths import reading
from cyblast.api.db.volume_set import VolumeSet, tallied_size
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import NUCLEOTIDE, Molecule
from cyblast.api.inputs.textfile import Path
from cyblast.api.subjects.base import DatabasePart, Subjects
from cyblast.core.options import DatabaseSize, Release
from cyblast.core.seqsrc import SeqSrc

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

    from cyblast.api.db.lookup import Lookup


class BlastDatabase(Subjects):
    is_database = True

    def __init__(self, volumes: VolumeSet, release: Release) -> None:
        self.volumes, self.release = volumes, release
        self.source, self.molecule = volumes.source, volumes.molecule
        self.title, self.mask = volumes.title, volumes.mask
        self.is_subset, self.hides_deflines = volumes.is_subset, volumes.hides_deflines
        self.version = min(index.version for index in volumes.indexes.values())
        self.size = volumes.for_statistics(volumes.size(release))
        self.parts = [self._described(name, root) for name, root in volumes.root.named]

    def deflines(self, oid: int) -> Sequence[Defline]:
        return self.volumes.deflines(oid)

    def as_asked(self, label: str, release: Release, mask: str | None, warn: Warn) -> "BlastDatabase":
        volumes = self.volumes
        if mask is not None:
            from cyblast.api.db.masks import choose_algorithm

            if algorithm := choose_algorithm(mask, volumes.mask_algorithms(), label, self.molecule, warn):
                volumes = volumes.with_masks(algorithm, warn)
        return self if (volumes, release) == (self.volumes, self.release) else BlastDatabase(volumes, release)

    def record(self, oid: int) -> "SeqRecord":
        self.volumes.require_unchanged(oid)
        return super().record(oid)

    def part(self, oid: int, positions: slice) -> str:
        self.volumes.require_unchanged(oid)
        return super().part(oid, positions)

    def require_unchanged(self) -> None:
        self.volumes.require_unchanged()

    def recount(self, selection: SeqSrc) -> DatabaseSize:
        return self.volumes.for_statistics(tallied_size(selection.tally(self.volumes.first_oids)))

    @property
    def stored_letters(self) -> int:
        return sum(index.letters for index in self.volumes.indexes.values())

    @cached_property
    def lookup(self) -> "Lookup":
        return self.volumes.lookup

    def _described(self, name: str, root: Alias) -> DatabasePart:
        is_alone = len(self.volumes.root.named) == 1
        volumes = self.volumes if is_alone else VolumeSet(root, self.molecule, self.volumes.indexes)
        return DatabasePart(name, volumes.title, volumes.date, *volumes.size(self.release)[:2])


def open_named(name: Path, molecule: Molecule, release: Release, warn: Warn) -> Subjects:
    """For a search: BLAST databases, or else a file of sequences."""
    with reading(name):
        found = resolve_name(name, molecule, warn)
        if isinstance(found, str):
            from cyblast.api.subjects.stand_ins import file_database

            return file_database(found, molecule, warn)
        database = BlastDatabase(VolumeSet(found, molecule), release)
    if database.volumes.is_empty:
        warn(f"The database {name} is empty, or its alias files select no sequence")
    return database


def open_stored(name: Path, molecule: Molecule | None, release: Release, warn: Warn) -> BlastDatabase:
    """Unlike a search, this takes no FASTA file: pipelines ask blastdbcmd whether they must run makeblastdb."""
    with reading(name):
        molecule = molecule or stored_molecule(name) or NUCLEOTIDE
        found = resolve_name(name, molecule, warn)
        if isinstance(found, str):
            raise DatabaseError(f"No alias or index file found for [{name}]: {found} is not a BLAST database")
        return BlastDatabase(VolumeSet(found, molecule), release)
