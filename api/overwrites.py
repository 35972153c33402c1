"""The one check that an output will not overwrite an input, under any of its names."""

import os
import stat
from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from typing import Any

from cyblast.api.errors import BlastError, OptionError
from cyblast.api.options import FILE_OPTIONS

_STDIN, _STDOUT = 0, 1
_DATABASE_EXTENSIONS = (".pal", ".pin", ".phr", ".psq", ".nal", ".nin", ".nhr", ".nsq")
_TAXONOMY_FILES = ("taxdb.bti", "taxdb.btd", "taxonomy4blast.sqlite3")


def protect_inputs(output: str, files: Iterable[object] = (), databases: Iterable[object] = ()) -> None:
    """Raise OptionError if `output` is one of the files, or belongs to one of the databases, which are values of -db.

    "-" is a standard stream. Inputs that are no paths, or cannot be found, are passed over: opening them will tell.
    """
    target = _status(output, _STDOUT)
    if target is None or not stat.S_ISREG(target.st_mode):
        return
    name = "standard output" if output == "-" else f"the output file {output}"
    if output.endswith(_DATABASE_EXTENSIONS) or os.path.realpath(output).endswith(_DATABASE_EXTENSIONS):
        raise OptionError(f"{name} is named as part of a BLAST database, and would be overwritten")
    inputs = _paths(files)
    if target.st_size:  # which spares the usual `> report` a look at the databases
        inputs += _paths(path for database in _paths(databases) for path in _database_files(database))
    for path in inputs:
        if (status := _status(path, _STDIN)) and os.path.samestat(status, target):
            raise OptionError(f"{name} is also an input, and would be overwritten")


def protect_search(output: str, options: Mapping[str, Any], database: object, *files: object) -> None:
    """Likewise for a search with these options. `files` are those of its sequences, and any others that it reads."""
    protect_inputs(output, [*files, *map(options.get, FILE_OPTIONS)], [database, options.get("filtering_db")])


def _paths(inputs: Iterable[object]) -> list[str]:
    return [os.fspath(each) for each in inputs if isinstance(each, str | os.PathLike)]


def _status(path: str, standard_stream: int) -> os.stat_result | None:
    try:
        return os.stat(standard_stream if path == "-" else path)
    except (OSError, ValueError):
        return None


def _database_files(name: str) -> Iterator[str | None]:
    """Of either molecule, with the lists that aliases name and the files of the taxonomy."""
    from cyblast.api.db.names import MOLECULES, resolve_name
    from cyblast.api.db.paths import find_file, search_path
    from cyblast.api.db.writer.staging import existing_files

    for molecule in MOLECULES.values():
        with suppress(BlastError, OSError, ValueError):
            found = resolve_name(name, molecule, lambda _: None)
            if isinstance(found, str):
                yield found
                return
            aliases = found.below()
            stems = {volume for alias in (found, *aliases) for volume in alias.volumes}
            stems.update(os.path.splitext(alias.files[0])[0] for alias in aliases)
            yield from (path for alias in aliases for path in alias.files)
            yield from (path for stem in stems for path in existing_files(stem, molecule))
            yield from (find_file(file, [""], search_path()) for file in _TAXONOMY_FILES)
