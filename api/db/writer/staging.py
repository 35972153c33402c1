"""Replacing a database so that, wherever the process stops, it is the old one, the new one, or refused.

All files are first written to a hidden folder beside the database. While they change places with the old ones, the
database's name belongs to an alias that lists a volume which never exists. So every program refuses it, none goes on
to another database or a FASTA file of that name, and the next build learns from it which volumes are stale. A volume
can also be named alone, and answers while its index file exists, so index files go first and come last.
"""

import errno
import fcntl
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress

from cyblast.api.db.alias_file import alias_text
from cyblast.api.db.aliases import UNFINISHED
from cyblast.api.db.paths import resolved, split_names
from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_text_lines

_ENDINGS = "in sq hr og si sd ni nd pi pd ti td hi hd aa ab ac xm db os ot tf to js al"  # the index comes first
_PROFILE_EXTENSIONS = (".loo", ".rps")
_SHARED_EXTENSIONS = (".aux", ".freq")  # which other programs use too, so they count only with profiles


def existing_files(name: str, molecule: Molecule) -> list[str]:
    """The files of the database of this name.

    A volume such as name.01 counts only if the alias lists it: otherwise it is a database of its own.
    """
    return _files_of([name, *_listed_volumes(name, molecule)], molecule, has_profiles=False)


def refuse_replacing(name: str, molecule: Molecule, inputs: Iterable[Path]) -> None:
    """Raises OptionError if building a database of this name could replace one of these files."""
    stems = re.compile(rf"{re.escape(resolved(name))}(\.\d\d+)?")
    for path in inputs:
        for stem, extension in map(os.path.splitext, (resolved(os.fspath(path)), os.path.realpath(path))):
            if stems.fullmatch(stem) and extension in _extensions(molecule):
                raise OptionError(f"File {file_name(path)} is named as part of the database, and would be replaced")


class Staging:
    """The folder in which a database is built. Builds of the same database take turns."""

    def __init__(self, name: str, molecule: Molecule) -> None:
        parent, base = os.path.split(name)
        self.folder = os.path.join(parent, f".{base}.{molecule.initial}-build")
        self._name, self._molecule, self._alias = name, molecule, f"{name}.{molecule.initial}al"
        self._lock = _locked_folder(self.folder)
        self._empty()  # of what a killed build left

    def path(self, part: str, extension: str) -> str:
        """Where to write a file. The part is any word without a dot, and gets its name when it is installed."""
        return os.path.join(self.folder, part + extension)

    def write(self, part: str, extension: str, content: bytes) -> str:
        """Returns the path."""
        with open(path := self.path(part, extension), "wb") as stream:
            stream.write(content)
        return path

    def replace_database(self, names: Mapping[str, str]) -> None:
        """`names` has the final path, without an extension, of each part."""
        places = self._places(names)
        stems = [*names.values(), *_listed_volumes(self._name, self._molecule)]
        has_profiles = any(place.endswith(".rps") for place in places)
        self._exchange(_files_of(stems, self._molecule, has_profiles), places, stems)

    def replace_alias(self, names: Mapping[str, str]) -> None:
        """Likewise for an alias and its lists. Any volumes stay."""
        places = self._places(names)
        if list(places) == [self._alias]:
            os.replace(places[self._alias], self._alias)
        else:
            self._exchange(list(filter(_is_entry, places)), places, _listed_volumes(self._name, self._molecule))

    def close(self) -> None:
        """Remove the folder, with the old files, or the new ones that were not installed."""
        with suppress(OSError):
            self._empty()
            os.rmdir(self.folder)
        os.close(self._lock)

    def _places(self, names: Mapping[str, str]) -> dict[str, str]:
        """Each file of the folder by the path that it is to get, in the order in which they can safely appear."""
        files = sorted(os.listdir(self.folder), key=lambda file: (file.endswith(f".{self._molecule.initial}in"), file))
        parts = (file.partition(".") for file in files)
        return {f"{names[part]}.{ending}": self.path(part, f".{ending}") for part, _, ending in parts}

    def _exchange(self, old: Sequence[str], places: Mapping[str, str], stems: Iterable[str]) -> None:
        """The old files are only moved aside, which is quick, and can be undone if a later step fails."""
        moves = [(path, self.path("old", f".{number}")) for number, path in enumerate(old) if path != self._alias]
        moves += [(staged, place) for place, staged in places.items() if place != self._alias]
        former_alias = None
        with suppress(FileNotFoundError), open(self._alias, "rb") as stream:
            former_alias = self.write("former", ".alias", stream.read())
        marker = self.write("marker", ".alias", self._marker_text(stems))
        begun = 0
        try:
            os.replace(marker, self._alias)
            for source, target in moves:
                begun += 1
                os.replace(source, target)
        except BaseException:
            for source, target in reversed(moves[:begun]):
                if not os.path.lexists(source):
                    os.replace(target, source)
            if not os.path.lexists(marker):
                self._replace_marker(former_alias)
            raise
        self._replace_marker(places.get(self._alias))

    def _marker_text(self, stems: Iterable[str]) -> bytes:
        volumes = dict.fromkeys(os.path.basename(stem) for stem in (self._name + UNFINISHED, *stems))
        return alias_text(" by a build that has not ended", {"DBLIST": " ".join(f'"{name}"' for name in volumes)})

    def _replace_marker(self, alias: str | None) -> None:
        if alias:
            os.replace(alias, self._alias)
        else:
            os.remove(self._alias)

    def _empty(self) -> None:
        for file in os.listdir(self.folder):
            os.remove(os.path.join(self.folder, file))


def _locked_folder(folder: str) -> int:
    """Make the folder, wait until no other build uses it, and return the descriptor that holds its lock."""
    while True:
        os.makedirs(folder, exist_ok=True)
        with suppress(FileNotFoundError):  # the build before this one has just removed it
            descriptor = os.open(folder, os.O_RDONLY)
            try:
                _wait_for_lock(descriptor)
                if os.path.samestat(os.fstat(descriptor), os.stat(folder)):
                    return os.dup(descriptor)
            finally:
                os.close(descriptor)


def _wait_for_lock(descriptor: int) -> None:
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    except OSError as error:  # some network file systems have no locks
        if error.errno not in (errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP, errno.EBADF):
            raise


def _listed_volumes(name: str, molecule: Molecule) -> list[str]:
    parent, base = os.path.split(name)
    try:
        lines = [line for line in read_text_lines(f"{name}.{molecule.initial}al") if line.startswith("DBLIST")]
    except (FileNotFoundError, TextError):
        return []
    numbered = re.compile(rf"{re.escape(base)}\.\d\d+")
    return [os.path.join(parent, word) for line in lines for word in split_names(line) if numbered.fullmatch(word)]


def _extensions(molecule: Molecule) -> list[str]:
    """In the order in which the files can safely go."""
    of_profiles = (*_SHARED_EXTENSIONS, *_PROFILE_EXTENSIONS) if molecule is PROTEIN else ()
    return [*(f".{molecule.initial}{ending}" for ending in _ENDINGS.split()), *of_profiles]


def _files_of(stems: Iterable[str], molecule: Molecule, has_profiles: bool) -> list[str]:
    of_profiles = {stem: has_profiles or _is_entry(f"{stem}.rps") for stem in stems}
    return [
        stem + extension
        for extension in _extensions(molecule)
        for stem in of_profiles
        if (of_profiles[stem] or extension not in _SHARED_EXTENSIONS) and _is_entry(stem + extension)
    ]


def _is_entry(path: str) -> bool:
    """A file or any link; never a folder."""
    return os.path.islink(path) or os.path.isfile(path)
