"""Alias files (.pal, .nal), which join volumes and other aliases into a database or select a subset of one."""

import os
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.limits import DEEPEST_ALIAS, MOST_MEMBERS
from cyblast.api.db.paths import candidate_paths, is_file, resolved, split_names
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.db.lists import EntryList

UNFINISHED = ".unfinished-build"  # ends the name of a volume that an alias lists so as to be refused


class Alias(NamedTuple):
    """An alias file with all that it refers to, or the names given as -db."""

    aliases: list["Alias"]
    volumes: list[str]  # their absolute paths, without an extension
    numbers: dict[str, int]  # by key, as far as given
    title: str = ""
    oids: int | None = None  # OIDLIST: a bit for each OID of a volume
    lists: tuple["EntryList", ...] = ()
    files: tuple[str, ...] = ()  # the alias file, then the lists that it names
    opened: DatabaseFile | None = None  # the alias file
    named: tuple[tuple[str, "Alias"], ...] = ()  # for -db: each name as it was given, and what it alone refers to
    depth: int = 0  # the most aliases on a route below it
    members: int = 0  # the volumes and aliases below it, each counted once for each way it is reached

    def routes(self, above: tuple["Alias", ...] = ()) -> Iterator[tuple[str, tuple["Alias", ...]]]:
        """Each volume with the aliases that lead to it, once for each way it is reached."""
        route = (*above, self)
        for volume in self.volumes:
            yield volume, route
        for alias in self.aliases:
            yield from alias.routes(route)

    def below(self) -> list["Alias"]:
        """Each alias that it leads to, once."""
        found: dict[str, Alias] = {}
        pending = list(self.aliases)
        while pending:
            alias = pending.pop()
            if alias.files[0] not in found:
                found[alias.files[0]] = alias
                pending += alias.aliases
        return list(found.values())

    def admits(self, defline: Defline) -> bool:
        """Whether a defline belongs to the subset."""
        bit = self.numbers.get("MEMB_BIT")
        if bit and not defline.memberships >> (bit - 1) & 1:
            return False
        return all(listed.admits(defline) for listed in self.lists)


class AliasReader:
    """Reads each alias file once, however many others name it.

    `folders` is the search path. `drafts` has, by the resolved path that each is to get, files that are not yet there.
    """

    def __init__(
        self, molecule: Molecule, folders: list[str], warn: Warn, drafts: Mapping[str, str] | None = None
    ) -> None:
        self.molecule, self.folders = molecule, folders
        self._warn, self._drafts = warn, drafts
        self._extensions = database_extensions(molecule)
        self._known: dict[str, Alias] = {}
        self._real_folders: dict[str, str] = {}  # thousands of volumes may share one

    def find(self, name: str) -> str | None:
        """The alias file, or else the index file, of a database."""
        return self._find(name, self._extensions, self.folders)

    def join(self, paths: list[str], parents: tuple[str, ...] = ()) -> Alias:
        """The database made of these alias and index files."""
        paths = list(dict.fromkeys(map(self._resolved, paths)))
        aliases = [self._alias(path, parents) for path in paths if path.endswith("al")]
        volumes = [os.path.splitext(path)[0] for path in paths if path.endswith("in")]
        members = len(paths) + sum(alias.members for alias in aliases)
        _check_members(members, parents[-1] if parents else "The list of databases")
        depth = max((alias.depth + 1 for alias in aliases), default=0)
        return Alias(aliases, volumes, {}, depth=depth, members=members)

    def join_names(self, names: list[str], paths: list[str]) -> Alias:
        """The database of these names, which were found at these paths."""
        root = self.join(paths)
        return root._replace(named=tuple((name, self.join([path])) for name, path in zip(names, paths, strict=True)))

    def _alias(self, path: str, parents: tuple[str, ...]) -> Alias:
        if path in parents:
            raise DatabaseError(f"Alias files refer to one another in a loop: {' -> '.join((*parents, path))}")
        known = self._known.get(path)
        if len(parents) + (known.depth if known else 0) >= DEEPEST_ALIAS:
            raise DatabaseError(f"{parents[0]} leads through {path} to aliases nested more than {DEEPEST_ALIAS} deep")
        return known or self._known.setdefault(path, self._read(path, parents))

    def _read(self, path: str, parents: tuple[str, ...]) -> Alias:
        from cyblast.api.db.alias_file import LIST_KINDS, read_settings
        from cyblast.api.db.lists import read_list, read_oid_bitmap

        opened = DatabaseFile(self._located(path))
        texts, numbers = read_settings(opened, self._warn)
        names = dict.fromkeys(split_names(texts["DBLIST"]))
        _check_members(len(names), path)
        joined = self.join([self._member(name, path) for name in names], (*parents, path))
        files = {key: self._list_file(path, key, texts[key]) for key in ("OIDLIST", *LIST_KINDS) if key in texts}
        return joined._replace(
            numbers=numbers,
            title=texts.get("TITLE", ""),
            oids=read_oid_bitmap(files["OIDLIST"]) if "OIDLIST" in files else None,
            lists=tuple(read_list(kind, files[key]) for key, kind in LIST_KINDS.items() if key in files),
            files=(path, *files.values()),
            opened=opened,
        )

    def _member(self, name: str, alias: str) -> str:
        folders = [os.path.dirname(alias), *self.folders]
        found = self._find(name, self._extensions, folders)
        if found and self._resolved(found) == alias:  # an alias's own name means the volume of that name
            found = self._find(name, self._extensions[1:], folders)
        if found:
            return found
        if name.endswith(UNFINISHED):
            raise DatabaseError(f"{alias} marks a build that was killed, or is just ending; make the database again")
        raise DatabaseError(f"Could not find volume or alias file ({name}) referenced in alias file ({alias})")

    def _list_file(self, alias: str, key: str, name: str) -> str:
        path = self._located(os.path.join(os.path.dirname(alias), name.strip('"')))
        if not os.path.isfile(path):
            raise DatabaseError(f"Could not find the {key} file ({path}) referenced in alias file ({alias})")
        if not os.path.getsize(path):
            raise DatabaseError(f"{path} is truncated: the {key} file of {alias} is empty")
        return path

    def _find(self, name: str, extensions: list[str], folders: list[str]) -> str | None:
        return next((path for path in candidate_paths(name, extensions, folders) if is_file(self._located(path))), None)

    def _resolved(self, path: str) -> str:
        return resolved(path, self._real_folder)

    def _real_folder(self, folder: str) -> str:
        return self._real_folders.get(folder) or self._real_folders.setdefault(folder, os.path.realpath(folder))

    def _located(self, path: str) -> str:
        return self._drafts.get(self._resolved(path), path) if self._drafts else path


def database_extensions(molecule: Molecule) -> list[str]:
    """Those by which a database is found: an alias takes precedence over a volume."""
    return [f".{molecule.initial}al", f".{molecule.initial}in"]


def _check_members(count: int, owner: str) -> None:
    if count > MOST_MEMBERS:
        raise DatabaseError(
            f"{owner} leads to more than {MOST_MEMBERS:,} volumes and aliases, if each counts whenever it is named"
        )
