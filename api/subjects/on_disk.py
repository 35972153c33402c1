"""BLAST databases as the subjects of a search."""

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.db.volume_set import VolumeSet, tallied_size
from cyblast.api.inputs.deflines import Defline
from cyblast.api.subjects.base import DatabasePart, Subjects
from cyblast.core.options import DatabaseSize, Release
from cyblast.core.seqsrc import SeqSrc

if TYPE_CHECKING:
    from cyblast.api.db.lookup import Lookup


class BlastDatabase(Subjects):
    """All that searches and reports need is open from the start, so the files may be replaced meanwhile."""

    is_database = True

    def __init__(self, volumes: VolumeSet, release: Release) -> None:
        self.volumes, self.release = volumes, release
        self.source, self.molecule = volumes.source, volumes.molecule
        self.title, self.mask = volumes.title, volumes.mask
        self.is_subset, self.hides_deflines = volumes.is_subset, volumes.hides_deflines
        self.version = min(index.version for index in volumes.indexes.values())
        self.size = volumes.for_statistics(volumes.size(release))
        named = volumes.root.named
        apart = ((name, VolumeSet(root, self.molecule) if len(named) > 1 else volumes) for name, root in named)
        self.parts = [DatabasePart(name, each.title, each.date, *each.size(release)[:2]) for name, each in apart]

    def deflines(self, oid: int) -> Sequence[Defline]:
        return self.volumes.deflines(oid)

    def recount(self, selection: SeqSrc) -> DatabaseSize:
        return self.volumes.for_statistics(tallied_size(selection.tally(self.volumes.first_oids)))

    @property
    def stored_letters(self) -> int:
        return sum(index.letters for index in self.volumes.indexes.values())

    @cached_property
    def lookup(self) -> "Lookup":
        return self.volumes.lookup
