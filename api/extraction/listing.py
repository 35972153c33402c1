"""The databases in a folder."""

import os
from collections.abc import Callable, Iterator, Sequence
from pathlib import PurePath
from typing import NamedTuple

from cyblast.api.db.aliases import database_extensions
from cyblast.api.db.paths import resolved
from cyblast.api.errors import Warn
from cyblast.api.extraction.facts import disk_usage
from cyblast.api.extraction.templates import parse_template
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.subjects.on_disk import BlastDatabase, open_stored
from cyblast.core.options import Release

_FACTS: dict[str, Callable[[BlastDatabase], object]] = {
    "t": lambda database: database.title,
    "d": lambda database: database.parts[0].date,
    "l": lambda database: database.parts[0].letters,
    "n": lambda database: database.parts[0].sequences,
    "U": lambda database: disk_usage(database.volumes),
    "v": lambda database: database.version,
}


class Listing(NamedTuple):
    molecules: Sequence[Molecule]
    release: Release
    warn: Warn
    outfmt: str = "%f %p"
    recursive: bool = False
    without_members: bool = False  # leaves out those that a listed alias refers to

    def lines(self, folder: str) -> Iterator[str]:
        """A database is opened only if its name and kind are not enough."""
        line, fields = parse_template(self.outfmt, {"f", "p", *_FACTS})
        found = self._find(folder)
        if self.without_members:
            members = {(member, kind) for name, kind in found for member in self._members(name, kind)}
            found = [(name, kind) for name, kind in found if (resolved(name), kind) not in members]
        for name, kind in found:
            values: dict[str, object] = {"f": name, "p": kind.name.capitalize()}
            if facts := _FACTS.keys() & fields:
                database = self._open(name, kind)
                values |= {field: _FACTS[field](database) for field in facts}
            yield line.format(*map(values.get, fields))

    def _find(self, top: str) -> list[tuple[str, Molecule]]:
        kinds = {extension: kind for kind in self.molecules for extension in database_extensions(kind)}
        found = set()
        for folder, _, files in os.walk(top):
            parts = (os.path.splitext(os.path.join(folder, file)) for file in files)
            found |= {(name, kinds[extension]) for name, extension in parts if extension in kinds}
            if not self.recursive:
                break
        return sorted(found, key=lambda each: (os.fsencode(each[0]), self.molecules.index(each[1])))

    def _members(self, name: str, kind: Molecule) -> set[str]:
        if not os.path.isfile(f"{name}.{kind.initial}al"):
            return set()
        volumes = self._open(name, kind).volumes
        aliases = (os.path.splitext(alias.files[0])[0] for alias in volumes.root.below())
        return {*volumes.indexes, *aliases} - {resolved(name)}

    def _open(self, name: str, kind: Molecule) -> BlastDatabase:
        return open_stored(PurePath(name), kind, self.release, self.warn)  # as a path it is not split at blanks
