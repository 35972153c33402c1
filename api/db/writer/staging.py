"""Replacing a database so that, wherever the process stops, it is the old one, the new one, or refused.

All files are first written to a hidden folder beside the database. Then the old ones go, and the new ones are moved in.
A volume answers only while its index file exists, so index files go first and come last. An alias goes last and comes
first: it is refused while any of its volumes is missing, and tells the next build which volumes are stale.
"""

import errno
import fcntl
import os
import re
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress

from cyblast.api.db.paths import split_names
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.textfile import TextError, read_text_lines
from cyblast.api.whole_file import write_whole

# The index comes first, and the alias last.
_ENDINGS = "in sq hr og si sd ni nd pi pd ti td hi hd aa ab ac xm db os ot tf to js al"
_PROFILE_EXTENSIONS = (".rps", ".loo")  # without these, a profile database is refused
_SHARED_EXTENSIONS = (".aux", ".freq")  # which other programs use too, so they count only beside a .rps file


def existing_files(name: str, molecule: Molecule) -> list[str]:
    """The files of the database of this name, in the order in which they can safely be removed.

    A volume such as name.01 counts only if the alias lists it: otherwise it is a database of its own.
    """
    return _files_of([name, *_listed_volumes(name, molecule)], molecule)


class Staging:
    """The folder in which a database is built. Builds of the same database take turns."""

    def __init__(self, name: str, molecule: Molecule) -> None:
        parent, base = os.path.split(name)
        self.folder = os.path.join(parent, f".{base}.{molecule.initial}-build")
        self._name, self._molecule = name, molecule
        self._lock = _locked_folder(self.folder)
        self._empty()  # of what a killed build left

    def path(self, part: str, extension: str) -> str:
        """Where to write a file. The part is any word without a dot, and gets its name in `install`."""
        return os.path.join(self.folder, part + extension)

    def install(self, names: Mapping[str, str]) -> None:
        """Replace the old database. `names` has the final path, without an extension, of each part."""
        for path in _files_of([*names.values(), *_listed_volumes(self._name, self._molecule)], self._molecule):
            os.remove(path)
        order = {f".{self._molecule.initial}al": -1, f".{self._molecule.initial}in": 1}
        files = [os.path.splitext(file) for file in sorted(os.listdir(self.folder))]
        for part, extension in sorted(files, key=lambda file: order.get(file[1], 0)):
            os.replace(self.path(part, extension), names[part] + extension)

    def close(self) -> None:
        """Remove the folder, with all that was not installed."""
        with suppress(OSError):
            self._empty()
            os.rmdir(self.folder)
        os.close(self._lock)

    def _empty(self) -> None:
        for file in os.listdir(self.folder):
            os.remove(os.path.join(self.folder, file))


@contextmanager
def replace_file(path: str, content: bytes) -> Iterator[None]:
    """Give a small file this content in one step, and its former state again if the context fails."""
    former = None
    with suppress(FileNotFoundError), open(path, "rb") as stream:
        former = stream.read()
    write_whole(path, content)
    try:
        yield
    except BaseException:
        if former is None:
            os.remove(path)
        else:
            write_whole(path, former)
        raise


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


def _files_of(names: Iterable[str], molecule: Molecule) -> list[str]:
    extensions = [f".{molecule.initial}{ending}" for ending in _ENDINGS.split()]
    if molecule is PROTEIN:
        extensions[1:1] = _PROFILE_EXTENSIONS
    distinct = dict.fromkeys(names)
    paths = [name + extension for extension in extensions for name in distinct]
    if molecule is PROTEIN:
        paths += [name + end for name in distinct if os.path.lexists(f"{name}.rps") for end in _SHARED_EXTENSIONS]
    return list(filter(os.path.lexists, paths))
