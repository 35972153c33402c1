"""A PSSM from a multiple alignment that the user brings, as with -in_msa."""

import os
import re
from collections.abc import Iterable
from typing import IO, TYPE_CHECKING, Any, TypeAlias, cast

from cyblast.api.errors import OptionError, PssmError
from cyblast.api.inputs.deflines import Defline, decode_text, encode_text, record_header, split_header
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.seqids import simple_id
from cyblast.api.inputs.textfile import Path, file_name
from cyblast.api.psi.msa_formats import Row, checked_cells, read_rows
from cyblast.api.psi.record import PssmRecord, build_record
from cyblast.core.letters.alphabet import encode
from cyblast.core.profiles.msa import EMPTY, MultipleAlignment
from cyblast.core.stats.scoring import ScoringSystem

if TYPE_CHECKING:
    from Bio.Align import Alignment
    from Bio.Seq import Seq
    from Bio.SeqRecord import SeqRecord

AlignmentSource: TypeAlias = "Path | IO[Any] | Alignment | Iterable[SeqRecord | Seq | str]"

_UNALIGNED = re.compile(rb"\A\0+|\0+\Z|\0{10,}")  # gaps at the ends, and long ones


def record_of_alignment(
    source: AlignmentSource, scoring: ScoringSystem, master: int = 0, ignore_master: bool = False, pseudocount: int = 0
) -> PssmRecord:
    """The query is the row `master`, counted from 0, without its gaps."""
    rows = _checked_rows(source)
    if not 0 <= master < len(rows):
        raise OptionError(f"Invalid master sequence index, please use a value between 1 and {len(rows)}")
    defline, query = _defline(rows[master]), _letters(rows[master])
    if not query:
        raise PssmError(f"{rows[master].place}: the master sequence has only gaps")
    # BLAST+ finds the master again by its letters, and so may take an earlier row for it.
    first = next(index for index, row in enumerate(rows) if _letters(row).startswith(query))
    rows[0], rows[first] = rows[first], rows[0]
    msa = _anchored(rows, len(query))
    msa.purge()
    if ignore_master:
        msa.ignore_query()
    return build_record(defline, msa, scoring, pseudocount)


def _checked_rows(source: AlignmentSource) -> list[Row]:
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        file = cast("Path | IO[Any]", source)
        name, rows = file_name(file), read_rows(file)
    else:
        name, rows = "the alignment", _rows_of_objects(source)
    if len(rows) < 2:
        raise PssmError(f"{name} has {len(rows)} sequence{'' if rows else 's'}, but a PSSM needs at least 2")
    for row in rows:
        if len(row.cells) != len(rows[0].cells):
            raise PssmError(f"{row.place}: it has {len(row.cells)} columns, but the first row has {len(rows[0].cells)}")
    return rows


def _rows_of_objects(source: Any) -> list[Row]:
    """A Bio.Align.Alignment yields its rows as text, and keeps their names apart."""
    items = list(source)
    rows = []
    for number, (item, owner) in enumerate(zip(items, getattr(source, "sequences", items), strict=True), 1):
        place = f"row {number} of the alignment"
        header = record_header(getattr(owner, "id", None) or f"Query_{number}", getattr(owner, "description", ""))
        rows.append(Row(header, checked_cells(_spelled(getattr(item, "seq", item)), place), place))
    return rows


def _spelled(row: Any) -> str:
    """A Bio.Align.Alignment of bytes gives a list of codes, with None for a gap."""
    return "".join(chr(code or ord("-")) for code in row) if isinstance(row, bytes | list) else str(row)


def _letters(row: Row) -> str:
    return row.cells.replace("-", "").upper()


def _defline(row: Row) -> Defline:
    word, rest = split_header(encode_text(row.header))
    name, title = decode_text(word), decode_text(rest).strip()
    try:
        ids = parse_ids(name) if name else (simple_id("lcl", "Query_1"),)
    except ValueError:
        ids = (simple_id("lcl", name),)
    return Defline(ids, title)


def _anchored(rows: list[Row], length: int) -> MultipleAlignment:
    """Only the columns of the first row's letters count. That row takes no part where it is in lower case."""
    master = rows[0].cells
    columns = [column for column, cell in enumerate(master) if cell != "-"][:length]
    query = encode(_letters(rows[0])[:length])
    own_row = bytes([EMPTY if master[column].islower() else code for column, code in zip(columns, query, strict=True)])
    msa = MultipleAlignment(query, own_row)
    for row in rows[1:]:
        cells = bytes(map(encode(row.cells).__getitem__, columns))
        msa.add_row(_UNALIGNED.sub(lambda gaps: bytes([EMPTY]) * len(gaps[0]), cells))
    return msa
