"""Writing alias files, which join databases or name a part of one."""

import os
import time
from collections.abc import Mapping, Sequence
from contextlib import closing

from cyblast.api.db.alias_file import alias_text
from cyblast.api.db.aliases import AliasReader
from cyblast.api.db.dates import short_date
from cyblast.api.db.paths import reading, resolved, search_path
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.db.writer.entries import Log, check_naming
from cyblast.api.db.writer.lists import binary_gi_list, is_binary_gi_list
from cyblast.api.db.writer.staging import Staging, refuse_replacing
from cyblast.api.environment import find_release
from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.options import DatabaseSize

_PART = "alias"


def make_alias(
    name: str,
    molecule: Molecule,
    title: str,
    databases: Sequence[str],
    lists: Mapping[str, str],
    warn: Warn,
    log: Log = lambda _: None,
) -> DatabaseSize:
    """Write an alias that states its size, and return that. If this fails, any old alias stays as it was.

    `lists` has the path of a file for keys such as GILIST. All names are as seen from the working directory. A list of
    GIs in text gets a binary copy beside the alias.
    """
    check_naming(name, title)
    refuse_replacing(name, molecule, lists.values())
    extension, finder = f".{molecule.initial}al", AliasReader(molecule, search_path(), warn)
    folder = os.path.realpath(os.path.dirname(name))
    members = [_member(database, folder, finder) for database in databases]
    settings: dict[str, str | int] = {"TITLE": title, "DBLIST": "".join(f'"{member}" ' for member in members)}
    settings |= {key: _seen_from(folder, file) for key, file in lists.items()}
    date, drafts = f" {short_date(time.localtime())}", {}
    with closing(Staging(name, molecule)) as staging:
        if "GILIST" in lists and not is_binary_gi_list(lists["GILIST"]):
            copy = f"{name}.{molecule.initial}.gil"
            content = _copy_gis(lists["GILIST"], copy, log)
            drafts[resolved(copy)] = staging.write(_PART, copy.removeprefix(name), content)
            settings["GILIST"] = _seen_from(folder, copy)
        drafts[resolved(name + extension)] = staging.write(_PART, extension, alias_text(date, settings))
        # Read as if in its place, the alias shows whether it makes a loop, or hides a database that it needs.
        with reading(name):
            volumes = VolumeSet(AliasReader(molecule, finder.folders, warn, drafts).join([name + extension]), molecule)
        if lists and volumes.is_empty:
            raise DatabaseError(f"No seqs in {' and '.join(lists)} were found in BLAST database")
        size = volumes.size(find_release())
        staging.write(_PART, extension, alias_text(date, settings | {"NSEQ": size.sequences, "LENGTH": size.letters}))
        staging.replace_alias({_PART: name})
    return size


def _copy_gis(source: str, copy: str, log: Log) -> bytes:
    if os.path.realpath(source) == os.path.realpath(copy):
        raise OptionError(f"File {source} is named as the binary copy of itself, and would be replaced")
    content, count = binary_gi_list(source)
    log(f"Converted {count} GIs from {source} to binary format in {copy}")
    return content


def _member(name: str, folder: str, reader: AliasReader) -> str:
    """How an alias in this folder refers to a database. One of the search path keeps its bare name."""
    found = reader.find(name)
    if not found:
        raise DatabaseError(f"No alias or index file found for {reader.molecule.name} database [{name}]")
    return _seen_from(folder, name) if os.path.splitext(found)[0] == name else name


def _seen_from(folder: str, path: str) -> str:
    return path if os.path.isabs(path) else os.path.relpath(resolved(path), folder)
