"""A volume as it is opened: the fixed part of its index file (.pin, .nin), in versions 4 and 5, and its other files."""

import os

from cyblast.api.db.fields import Fields
from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.limits import MOST_SEQUENCES
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.tuples import NamedTuple

_USED_IN_PLACE = ("in", "sq", "aa", "ab", "to", "rps", "freq", "loo")


class Files(dict[str, DatabaseFile]):
    """Open files, by what follows a stem in their paths."""

    def __init__(self, stem: str) -> None:
        self.stem = stem

    def open(self, *endings: str) -> "Files":
        """Add those of these that exist."""
        for ending in endings:
            if os.path.isfile(path := self.stem + ending):
                self[ending] = DatabaseFile(path, in_place=ending in _USED_IN_PLACE)
        return self

    def __missing__(self, ending: str) -> DatabaseFile:
        raise DatabaseError(f"{self.stem}{ending} cannot be read: No such file or directory")


class VolumeIndex(NamedTuple):
    stem: str  # the path of the volume's files up to their last two letters, as in "sprot.p"
    molecule: Molecule
    title: str
    sequences: int
    letters: int
    tables: int  # where in the file the tables of offsets begin
    version: int
    date: str  # as in "Dec 19, 2026  1:40 AM"
    longest: int  # the length of its longest sequence
    files: Files
    shared: Files  # the lookup files that serve all volumes of a database of version 5; otherwise it has no stem
    profiles: Files  # those that makeprofiledb adds


def read_index(volume: str, molecule: Molecule) -> VolumeIndex:
    """Of the volume whose path, without an extension, is given. Only the three files that all volumes have are open."""
    return parse_index(Files(f"{volume}.{molecule.initial}").open("in", "sq", "hr"), molecule)


def parse_index(files: Files, molecule: Molecule) -> VolumeIndex:
    path = files["in"].path
    fields = Fields(path, memoryview(files["in"]))
    version = fields.number()
    if version not in (4, 5):
        raise DatabaseError(f"{path} is not a BLAST database index of version 4 or 5")
    if fields.number() != molecule.database_type:
        raise DatabaseError(f"{path} is not the index of a {molecule.name} database")
    if version == 5:
        fields.number()  # the volume's number
    title = fields.counted_text()
    shared_name = fields.counted_text().removesuffix("db") if version == 5 else ""
    shared_stem = shared_name and os.path.join(os.path.dirname(path), shared_name)
    date = fields.counted_text().partition("\0")[0]
    sequences, letters, longest = fields.number(), fields.number(8, "little"), fields.number()
    if sequences > MOST_SEQUENCES or (letters and not sequences):
        raise DatabaseError(f"{path} is damaged: a volume cannot have {sequences} sequences of {letters} letters")
    companions = files, Files(shared_stem), Files(files.stem[:-1])
    return VolumeIndex(
        files.stem, molecule, title, sequences, letters, fields.position, version, date, longest, *companions
    )
