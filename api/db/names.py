"""What the value of -db refers to."""

import os

from cyblast.api.db.aliases import Alias, AliasReader, database_extensions
from cyblast.api.db.paths import find_file, search_path, split_names
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.inputs.textfile import Path

MOLECULES = {"prot": PROTEIN, "nucl": NUCLEOTIDE}  # by the values of -dbtype

_FILE_ENDINGS = ("al", "in", "sq", "hr", "db")


def resolve_name(value: Path, molecule: Molecule, warn: Warn) -> Alias | str:
    """The BLAST databases of these names, joined; or else the path of the one plain file of this name."""
    reader = AliasReader(molecule, search_path(), warn)
    names = database_names(value, reader.folders)
    paths = []
    for name in names:
        if path := reader.find(name):
            paths.append(path)
        elif len(names) == 1:
            return _plain_file(name, reader)
        else:
            raise DatabaseError(
                f"{_plain_file(name, reader)} is not a BLAST database, so it can only be searched alone"
            )
    return reader.join_names(names, paths)


def stored_molecule(value: Path) -> Molecule | None:
    """The kind of the first of these BLAST databases, or None if there is none of its name. Proteins come first."""
    folders = search_path()
    name = database_names(value, folders)[0]
    return next((kind for kind in MOLECULES.values() if find_file(name, database_extensions(kind), folders)), None)


def database_names(value: Path, folders: list[str]) -> list[str]:
    """Blanks separate names, unless something of the whole name exists."""
    whole = os.fspath(value).strip()
    extensions = ["", *database_extensions(PROTEIN), *database_extensions(NUCLEOTIDE)]
    if isinstance(value, os.PathLike) or find_file(whole, extensions, folders):
        return [whole]
    return split_names(whole) or [whole]


def _plain_file(name: str, reader: AliasReader) -> str:
    """The file of a name that no database of the right kind has."""
    missing = f"No alias or index file found for {reader.molecule.name} database [{name}]"
    stem, extension = os.path.splitext(name)
    for kind in MOLECULES.values():
        if other := find_file(name, database_extensions(kind), reader.folders):
            raise DatabaseError(f"{missing}: it is a {kind.name} database ({other})")
        is_part = extension[1:2] == kind.initial and extension[2:] in _FILE_ENDINGS
        if is_part and find_file(stem, database_extensions(kind), reader.folders):
            raise DatabaseError(
                f"{missing}: that is one file of the {kind.name} database [{stem}]; leave out {extension}"
            )
    if path := find_file(name, [""], reader.folders):
        return path
    folders = os.pathsep.join(map(os.path.abspath, reader.folders))
    raise DatabaseError(
        f"{missing} in search path [{folders}]. Please verify the spelling of the BLAST database and its molecule type."
    )
