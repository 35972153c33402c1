"""Writing alias files, which join databases or name a part of one."""

import os
import time
from collections.abc import Mapping, Sequence

from cyblast.api.db.aliases import AliasReader
from cyblast.api.db.paths import reading, search_path
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.db.writer.entries import short_date
from cyblast.api.db.writer.staging import replace_file
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.settings import find_release
from cyblast.core.options import DatabaseSize


def make_alias(
    name: str, molecule: Molecule, title: str, databases: Sequence[str], lists: Mapping[str, str], warn: Warn
) -> DatabaseSize:
    """Write an alias that states its size, and return that. If this fails, any old alias stays as it was.

    `lists` has the path of a file for keys such as GILIST. All names are as seen from the working directory.
    """
    path, reader = f"{name}.{molecule.initial}al", AliasReader(molecule, search_path(), warn)
    folder = os.path.realpath(os.path.dirname(path))
    members = [_member(database, folder, reader) for database in databases]
    settings = {"TITLE": title, "DBLIST": "".join(f'"{member}" ' for member in members)}
    settings |= {key: _seen_from(folder, file) for key, file in lists.items()}
    created = f"created {short_date(time.localtime())}"
    # Only in its place does the alias show whether it makes a loop, or hides a database that it needs.
    with replace_file(path, alias_text(created, settings)), reading(path):
        volumes = VolumeSet(reader.join([path]), molecule)
        if lists and volumes.is_empty:
            raise DatabaseError(f"No seqs in {' and '.join(lists)} were found in BLAST database")
        size = volumes.size(find_release())
        with replace_file(path, alias_text(created, {**settings, "NSEQ": size.sequences, "LENGTH": size.letters})):
            return size


def alias_text(created: str, settings: Mapping[str, str | int]) -> bytes:
    lines = [f"{key} {' '.join(str(value).splitlines())}\n" for key, value in settings.items()]
    return encode_text(f"#\n# Alias file {created}\n#\n{''.join(lines)}")


def _member(name: str, folder: str, reader: AliasReader) -> str:
    """How an alias in this folder refers to a database. One of the search path keeps its bare name."""
    found = reader.find(name)
    if not found:
        raise DatabaseError(f"No alias or index file found for {reader.molecule.name} database [{name}]")
    return _seen_from(folder, name) if os.path.splitext(found)[0] == name else name


def _seen_from(folder: str, path: str) -> str:
    parent, base = os.path.split(path)
    return path if os.path.isabs(path) else os.path.relpath(os.path.join(os.path.realpath(parent), base), folder)
