"""What a database is made of, and the choices that apply to all of it."""

import time
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.molecules import Molecule

LARGEST_TAXID = 2**31 - 1
LARGEST_GI = 2**32 - 2

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")  # in every locale


class Entry(NamedTuple):
    deflines: Sequence[Defline]  # they have no ids where ids are not parsed
    codes: bytes
    masks: Mapping[str, Runs] = {}  # by the description of their algorithm
    ordinal_id: str = ""  # what its former database called it, if that did not parse ids


class Design(NamedTuple):
    molecule: Molecule
    title: str
    version: int = 5
    has_ids: bool = False  # whether they are indexed
    has_hashes: bool = False
    largest_file: int = 10**9  # in bytes; a volume ends before any of its files would exceed it
    algorithms: Sequence[str] = ()  # the description of each kind of mask
    has_summary: bool = False  # the JSON file of recent releases


def long_date(moment: time.struct_time, hour_width: int = 1) -> str:
    """As in index files: "Dec 19, 2026  1:40 AM"."""
    clock = f"{moment.tm_hour % 12 or 12:0{hour_width}}:{moment.tm_min:02} {'AM' if moment.tm_hour < 12 else 'PM'}"
    return f"{_MONTHS[moment.tm_mon - 1]} {moment.tm_mday}, {moment.tm_year}  {clock}"


def short_date(moment: time.struct_time) -> str:
    """As in logs, alias files and mask files: "12/19/2026 01:40:31"."""
    return time.strftime("%m/%d/%Y %H:%M:%S", moment)
