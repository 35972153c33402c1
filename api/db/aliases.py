"""Alias files (.pal, .nal), which join volumes and other aliases into a database or select a subset of one."""

import os
from collections.abc import Iterator
from typing import NamedTuple

from cyblast.api.db.lists import EntryList, read_list, read_oid_bitmap
from cyblast.api.db.paths import find_file, split_names
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.textfile import read_text_lines

_LIST_KINDS = {"GILIST": "gi", "SEQIDLIST": "seqid", "TAXIDLIST": "taxid"}
_NUMBER_KEYS = ("NSEQ", "LENGTH", "STATS_NSEQ", "STATS_TOTLEN", "FIRST_OID", "LAST_OID", "MEMB_BIT")
_TEXT_KEYS = ("TITLE", "DBLIST", "OIDLIST", *_LIST_KINDS)
_INFORMATIVE_KEYS = ("MAXOID", "MAXLEN", "MINLEN", "MASKLIST")  # masks apply only if a search asks for them
_UNSUPPORTED_KEYS = ("TILIST", "OID_MASK_TYPE")
_MEMBERSHIP_BITS = 32


class Alias(NamedTuple):
    """An alias file with all that it refers to, or the names given as -db."""

    aliases: list["Alias"]
    volumes: list[str]  # their absolute paths, without an extension
    numbers: dict[str, int]  # by key, as far as given
    title: str = ""
    oids: int | None = None  # OIDLIST: a bit for each OID of a volume
    lists: tuple[EntryList, ...] = ()
    files: tuple[str, ...] = ()  # the alias file, then the lists that it names
    named: tuple[tuple[str, "Alias"], ...] = ()  # for -db: each name as it was given, and what it alone refers to

    def routes(self, above: tuple["Alias", ...] = ()) -> Iterator[tuple[str, tuple["Alias", ...]]]:
        """Each volume with the aliases that lead to it, once for each way it is reached."""
        route = (*above, self)
        for volume in self.volumes:
            yield volume, route
        for alias in self.aliases:
            yield from alias.routes(route)

    def admits(self, defline: Defline) -> bool:
        """Whether a defline belongs to the subset."""
        bit = self.numbers.get("MEMB_BIT")
        if bit and not defline.memberships >> (bit - 1) & 1:
            return False
        return all(listed.admits(defline) for listed in self.lists)


class AliasReader(NamedTuple):
    molecule: Molecule
    folders: list[str]  # the search path
    warn: Warn

    def find(self, name: str) -> str | None:
        """The alias file, or else the index file, of a database."""
        return find_file(name, self._extensions(), self.folders)

    def join(self, paths: list[str], parents: tuple[str, ...] = ()) -> Alias:
        """The database made of these alias and index files."""
        paths = list(dict.fromkeys(map(_resolved, paths)))
        aliases = [self._read(path, parents) for path in paths if path.endswith("al")]
        return Alias(aliases, [os.path.splitext(path)[0] for path in paths if path.endswith("in")], {})

    def join_names(self, names: list[str], paths: list[str]) -> Alias:
        """The database of these names, which were found at these paths."""
        paths = list(map(_resolved, paths))
        root = self.join(paths)
        aliases = {alias.files[0]: Alias([alias], [], {}) for alias in root.aliases}
        alone = (aliases.get(path) or self.join([path]) for path in paths)
        return root._replace(named=tuple(zip(names, alone, strict=True)))

    def _extensions(self) -> tuple[str, str]:
        return f".{self.molecule.initial}al", f".{self.molecule.initial}in"

    def _read(self, path: str, parents: tuple[str, ...]) -> Alias:
        if path in parents:
            raise DatabaseError(f"Alias files refer to one another in a loop: {' -> '.join((*parents, path))}")
        texts, numbers = self._settings(path)
        members = [self._member(name, path) for name in split_names(texts.get("DBLIST", ""))]
        if not members:
            raise DatabaseError(f"{path} names no database: it has no DBLIST")
        files = {key: _list_file(path, key, texts) for key in ("OIDLIST", *_LIST_KINDS) if key in texts}
        return self.join(members, (*parents, path))._replace(
            numbers=numbers,
            title=texts.get("TITLE", ""),
            oids=read_oid_bitmap(files["OIDLIST"]) if "OIDLIST" in files else None,
            lists=tuple(read_list(kind, files[key]) for key, kind in _LIST_KINDS.items() if key in files),
            files=(path, *files.values()),
        )

    def _settings(self, path: str) -> tuple[dict[str, str], dict[str, int]]:
        texts, numbers = {}, {}
        for line, text in enumerate(read_text_lines(path), 1):
            key, value, *_ = *text.split(maxsplit=1), "", ""
            if key in _TEXT_KEYS:
                texts[key] = value
            elif key in _NUMBER_KEYS:
                if not value.isdecimal() or int(value) > (_MEMBERSHIP_BITS if key == "MEMB_BIT" else 2**63 - 1):
                    raise DatabaseError(f"{path}, line {line}: '{value}' is not a possible value of {key}")
                numbers[key] = int(value)
            elif key in _UNSUPPORTED_KEYS:
                raise DatabaseError(f"{path}, line {line}: the alias key {key} is not supported")
            elif key and not key.startswith("#") and key not in _INFORMATIVE_KEYS:
                self.warn(f"{path}, line {line}: '{key}' is not an alias key, and has no effect")
        return texts, numbers

    def _member(self, name: str, alias: str) -> str:
        folders = [os.path.dirname(alias), *self.folders]
        found = find_file(name, self._extensions(), folders)
        if found and _resolved(found) == alias:  # an alias's own name means the volume of that name
            found = find_file(name, self._extensions()[1:], folders)
        if not found:
            raise DatabaseError(f"Could not find volume or alias file ({name}) referenced in alias file ({alias})")
        return found


def _list_file(alias: str, key: str, texts: dict[str, str]) -> str:
    path = os.path.join(os.path.dirname(alias), texts[key].strip('"'))
    if not os.path.isfile(path):
        raise DatabaseError(f"Could not find the {key} file ({path}) referenced in alias file ({alias})")
    return path


def _resolved(path: str) -> str:
    """One spelling for each file. Links to files are kept, since a volume's name decides its place in the order."""
    folder, name = os.path.split(path)
    return os.path.join(os.path.realpath(folder), name)
