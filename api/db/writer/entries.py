"""What a database is made of, and the choices that apply to all of it."""

import os
import re
from collections.abc import Callable, Mapping, Sequence

from cyblast.api.db.limits import LARGEST_TAXID, LONGEST_TITLE
from cyblast.api.errors import OptionError
from cyblast.api.inputs.deflines import Defline, encode_text
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.tuples import NamedTuple

Log = Callable[[str], object]  # receives each line of status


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


def check_naming(name: str, title: str) -> None:
    """Raises OptionError unless an alias file could hold both."""
    base = os.path.basename(name)
    if base in ("", ".", "..") or re.search(r'["\r\n]', base) or "\0" in name:
        raise OptionError(f"{name!r} cannot name a database: it must end in a file name, without double quotes")
    if len(encode_text(title)) > LONGEST_TITLE or "\0" in title:
        raise OptionError(f"the title of a database may have up to {LONGEST_TITLE:,} bytes, and no NUL")


def check_version_and_taxid(version: int, taxid: int | None) -> None:
    """Raises OptionError."""
    if version not in (4, 5):
        raise OptionError(f"blastdb_version must be 4 or 5, not {version!r}")
    if taxid is not None and not (isinstance(taxid, int) and 0 <= taxid <= LARGEST_TAXID):
        raise OptionError(f"taxid must be an integer from 0 to {LARGEST_TAXID}, not {taxid!r}")
