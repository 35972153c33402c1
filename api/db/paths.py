"""Where databases and the files that go with them are looked for."""

import errno
import io
import os
import re
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from cyblast.api.errors import DatabaseError, SequenceError
from cyblast.api.inputs.limits import LARGEST_SETTINGS
from cyblast.api.inputs.textfile import Path, TextError, read_text_lines


def search_path() -> list[str]:
    """The working directory, then the folders of $BLASTDB, then those of BLASTDB in .ncbirc."""
    settings = (os.environ.get("BLASTDB", ""), _configured_folders())
    return ["", *(os.path.expanduser(folder) for setting in settings for folder in setting.split(os.pathsep) if folder)]


def shown_search_path() -> str:
    """As BLAST+ prints it."""
    configured = _configured_folders()
    return os.pathsep.join([os.getcwd(), os.environ.get("BLASTDB", ""), *([configured] if configured else []), ""])


def find_file(name: str, extensions: Iterable[str], folders: Iterable[str]) -> str | None:
    """The path of the name with the first of the extensions, in the first folder that has any."""
    return next(filter(is_file, candidate_paths(name, extensions, folders)), None)


def candidate_paths(name: str, extensions: Iterable[str], folders: Iterable[str]) -> Iterator[str]:
    return (os.path.join(folder, name + extension) for folder in folders for extension in extensions)


def is_file(path: str) -> bool:
    """A pipe is one too."""
    try:
        return not stat.S_ISDIR(os.stat(path).st_mode)
    except (OSError, ValueError):
        return False


def resolved(path: str, real_folder: Callable[[str], str] = os.path.realpath) -> str:
    """One spelling for each file. Links to files are kept, since a volume's name decides its place in the order."""
    folder, name = os.path.split(path)
    return os.path.join(real_folder(folder), name)


def as_stream(path: str, content: bytes) -> io.BytesIO:
    """A file that has been read already, with its name for messages."""
    stream = io.BytesIO(content)
    stream.name = path
    return stream


def split_names(text: str) -> list[str]:
    """Names are separated by blanks, unless they are in double quotes."""
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]+)"|([^\s"]+)', text)]


@contextmanager
def reading(name: Path) -> Iterator[None]:
    """Turns each failure to read the files of a database into a DatabaseError."""
    try:
        yield
    except OSError as error:
        if error.errno == errno.ENOMEM:
            raise MemoryError from None
        raise DatabaseError(f"{error.filename or name} cannot be read: {error.strerror}") from None
    except (SequenceError, TextError) as error:
        raise DatabaseError(str(error)) from None


def _configured_folders() -> str:
    places = ("", os.path.expanduser("~"), os.environ.get("NCBI", ""), "/etc")
    path = find_file(".ncbirc", [""], places)
    section = value = ""
    for line in read_text_lines(path, LARGEST_SETTINGS) if path else ():
        key, _, setting = line.partition("=")
        if line.startswith("["):
            section = line.strip("[] ").upper()
        elif section == "BLAST" and key.strip().upper() == "BLASTDB":
            value = setting.strip().strip('"')
    return value
