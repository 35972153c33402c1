"""BLAST databases as the subjects of a search."""

from collections.abc import Sequence
from functools import cached_property

from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.deflines import Defline
from cyblast.api.subjects.base import DatabasePart, Subjects
from cyblast.core.options import Release


class BlastDatabase(Subjects):
    is_database = True

    def __init__(self, volumes: VolumeSet, release: Release) -> None:
        self.volumes, self._release = volumes, release
        self.source, self.molecule, self.title, self.mask = (
            volumes.source,
            volumes.molecule,
            volumes.title,
            volumes.mask,
        )
        self.size = volumes.for_statistics(volumes.size(release))

    def deflines(self, oid: int) -> Sequence[Defline]:
        return self.volumes.deflines(oid)

    @cached_property
    def parts(self) -> Sequence[DatabasePart]:
        named = self.volumes.root.named
        apart = ((name, VolumeSet(root, self.molecule) if len(named) > 1 else self.volumes) for name, root in named)
        return [DatabasePart(name, each.title, each.date, *each.size(self._release)[:2]) for name, each in apart]
