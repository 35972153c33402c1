"""The masks that makeblastdb -mask_data stores with a database, and which of them a search asks for."""

import struct
from collections.abc import Iterable
from itertools import count

from cyblast.api.db.fields import Fields
from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.limits import MOST_ALGORITHMS
from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.tuples import NamedTuple

PROGRAMS = {"dust": 10, "seg": 20, "windowmasker": 30, "repeat": 40, "other": 100}
FORMAT = (1, 1, 4)  # its version, its kind and the size of an offset
HEAD = struct.Struct(">4IQ2I")  # the format, the sequences, the size of the data, where keys and offsets begin

_PROGRAM_NAMES = {str(number): name for name, number in PROGRAMS.items()}


class Algorithm(NamedTuple):
    """How a set of masks was made."""

    name: str
    options: str
    is_named: bool  # with -mask_id; BLAST+ does not select by the name of a program


class MaskIndex(NamedTuple):
    """The fixed part of a volume's .paa or .naa file."""

    volume: VolumeIndex
    table: int  # where in the file the table of offsets begins
    numbers: dict[Algorithm, int]  # as this volume counts them


def require_whole_masks(index: DatabaseFile, ranges: Iterable[DatabaseFile]) -> None:
    *_, offset_size, sequences, size, _, table = HEAD.unpack(index.read(0, HEAD.size))
    index.require_at_least(table + offset_size * (sequences + 1))
    for file in ranges:
        file.require_at_least(size)


def read_mask_index(volume: VolumeIndex) -> MaskIndex | None:
    """None if the volume stores no masks."""
    if (file := volume.files.get("aa")) is None:
        return None
    *form, sequences, _, keys, table = HEAD.unpack(file.read(0, HEAD.size))
    if tuple(form) != FORMAT:
        raise DatabaseError(f"{file.path} is not an index of masks")
    if sequences != volume.sequences:
        raise DatabaseError(
            f"{file.path} does not match the index: it has {sequences} sequences, not {volume.sequences}"
        )
    fields = Fields(file.path, memoryview(file))
    fields.position = keys
    if (algorithms := fields.short_number()) > MOST_ALGORITHMS:
        raise DatabaseError(f"{file.path} is damaged: it has more than {MOST_ALGORITHMS} masking algorithms")
    entries = [(fields.short_text(), fields.short_text()) for _ in range(algorithms)]
    if not all(_is_number(key) for key, _ in entries):
        raise DatabaseError(f"{file.path} is damaged: a masking algorithm has no number")
    return MaskIndex(volume, table, {_algorithm(text): int(key) for key, text in entries})


def _algorithm(description: str) -> Algorithm:
    """From "program:options" or "100:options:name:remark", where byte 1 stands for a colon within a field."""
    program, options, name, *_ = (field.replace("\1", ":") for field in f"{description}::".split(":"))
    return Algorithm(name or _PROGRAM_NAMES.get(program, "other"), options, is_named=bool(name))


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def number_algorithms(indexes: Iterable[MaskIndex]) -> dict[int, Algorithm]:
    """As blastdbcmd -info lists them: one whose number an earlier volume uses for another gets a spare number."""
    algorithms: dict[int, Algorithm] = {}
    known: set[Algorithm] = set()
    spares = (spare for spare in count(PROGRAMS["other"]) if spare not in algorithms)
    for index in indexes:
        for algorithm, number in index.numbers.items():
            if algorithm not in known:
                known.add(algorithm)
                algorithms[next(spares) if number in algorithms else number] = algorithm
    return algorithms


def list_algorithms(algorithms: dict[int, Algorithm]) -> str:
    """For a message."""
    return ", ".join(f"{number} ({algorithm.name})" for number, algorithm in algorithms.items()) or "no masks"


def find_algorithm(mask: str, algorithms: dict[int, Algorithm]) -> Algorithm | None:
    """The algorithm of a number or a name. An unknown name gives None, but an unknown number raises KeyError."""
    if _is_number(mask.removeprefix("+")):
        return algorithms[int(mask)]
    return next((algorithm for algorithm in algorithms.values() if algorithm.is_named and algorithm.name == mask), None)


def choose_algorithm(
    mask: str, algorithms: dict[int, Algorithm], database: str, molecule: Molecule, warn: Warn
) -> Algorithm | None:
    """For a search: an unknown number is an OptionError. The messages begin with BLAST+'s own words."""
    try:
        algorithm = find_algorithm(mask, algorithms)
    except KeyError:
        raise OptionError(
            f"Masking algorithm ID {mask} is not supported in {molecule.name} '{database}' BLAST database, "
            f"which has {list_algorithms(algorithms)}"
        ) from None
    if algorithm is None:
        warn(f"Subject mask not found in {database}, proceeding without subject masking.")
    return algorithm
