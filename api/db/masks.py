"""The masks that makeblastdb -mask_data stores with a database, and which of them a search asks for."""

import os
from collections.abc import Iterable
from itertools import count
from typing import NamedTuple

from cyblast.api.db.index import Fields, VolumeIndex
from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.molecules import Molecule

_PROGRAMS = {"10": "dust", "20": "seg", "30": "windowmasker", "40": "repeat"}
_FIRST_SPARE_NUMBER = 100
_FORMAT = (1, 1, 4)  # its version, its kind and the size of an offset


class Algorithm(NamedTuple):
    """How a set of masks was made."""

    name: str
    options: str
    is_named: bool  # with -mask_id; BLAST+ does not select by the name of a program


class MaskIndex(NamedTuple):
    """The fixed part of a volume's .paa or .naa file."""

    stem: str
    sequences: int
    table: int  # where in the file the table of offsets begins
    numbers: dict[Algorithm, int]  # as this volume counts them


def read_mask_index(volume: VolumeIndex) -> MaskIndex | None:
    """None if the volume stores no masks."""
    path = f"{volume.stem}aa"
    if not os.path.exists(path):
        return None
    with open(path, "rb") as stream:
        fields = Fields(stream)
        if tuple(fields.number() for _ in _FORMAT) != _FORMAT:
            raise DatabaseError(f"{path} is not an index of masks")
        if (sequences := fields.number()) != volume.sequences:
            raise DatabaseError(
                f"{path} does not match the index: it has {sequences} sequences, not {volume.sequences}"
            )
        fields.number(8)  # the size of the data
        keys, table = fields.number(), fields.number()
        stream.seek(keys)
        entries = [(fields.short_text(), fields.short_text()) for _ in range(fields.short_number())]
    if not all(_is_number(key) for key, _ in entries):
        raise DatabaseError(f"{path} is damaged: a masking algorithm has no number")
    return MaskIndex(volume.stem, sequences, table, {_algorithm(text): int(key) for key, text in entries})


def _algorithm(description: str) -> Algorithm:
    """From "program:options" or "100:options:name:remark", where byte 1 stands for a colon within a field."""
    program, options, name, *_ = (field.replace("\1", ":") for field in f"{description}::".split(":"))
    return Algorithm(name or _PROGRAMS.get(program, "other"), options, is_named=bool(name))


def _is_number(text: str) -> bool:
    return text.isascii() and text.isdigit() and len(text) < 10


def number_algorithms(indexes: Iterable[MaskIndex]) -> dict[int, Algorithm]:
    """As blastdbcmd -info lists them: one whose number an earlier volume uses for another gets a spare number."""
    algorithms: dict[int, Algorithm] = {}
    for index in indexes:
        for algorithm, number in index.numbers.items():
            if algorithm not in algorithms.values():
                free = (spare for spare in count(_FIRST_SPARE_NUMBER) if spare not in algorithms)
                algorithms[next(free) if number in algorithms else number] = algorithm
    return algorithms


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
        stored = ", ".join(f"{number} ({algorithm.name})" for number, algorithm in algorithms.items())
        raise OptionError(
            f"Masking algorithm ID {mask} is not supported in {molecule.name} '{database}' BLAST database, "
            f"which has {stored or 'no masks'}"
        ) from None
    if algorithm is None:
        warn(f"Subject mask not found in {database}, proceeding without subject masking.")
    return algorithm
