"""Writing the ISAM files of a volume, which find sequences by a string or a number.

Each is a pair: a data file of sorted records, and an index that samples the first record of each page.
"""

import struct
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

from cyblast.api.db.build.headers import is_numeric_tag
from cyblast.api.seqids import SeqId

_NUMERIC, _STRING = 0, 2
_NUMERIC_PAGE, _STRING_PAGE = 256, 64  # records
_LONGEST_LINE = 4096
_HEAD = struct.Struct(">9I")
_NUMERIC_END = struct.pack(">iI", -1, 0)

numeric_record = struct.Struct(">II").pack  # of a key and an OID


def string_record(key: bytes, oid: int) -> bytes:
    return b"%b\2%d\n" % (key, oid)


def string_keys(seqid: SeqId) -> tuple[str, ...]:
    """The words that find an id in a database of version 4, once they are in lower case. Some may be empty."""
    tag, long_form = seqid.tag, seqid.long_form
    if tag == "gi":
        return ()
    if tag in ("lcl", "gnl"):
        value = seqid.label if tag == "lcl" else long_form.split("|", 2)[2]
        return (long_form,) if is_numeric_tag(value) else (long_form, value)
    if tag in ("bbs", "bbm", "gim", "pat"):
        return (long_form,)
    _, first, second = long_form.split("|", 2)
    if tag == "pdb":
        return long_form, first, f"{first}|{second}", f"{first} {second}"
    return first, seqid.accession, second


def write_string_isam(stem: str, records: Iterable[bytes]) -> None:
    """`stem` is the path of both files without its last letter."""
    count, pages, samples = _write_pages(f"{stem}d", records, _STRING_PAGE)
    tables = 2 * 4 * len(pages)
    places = list(accumulate(map(len, samples), initial=_HEAD.size + tables))
    with open(f"{stem}i", "wb") as index:
        index.write(_HEAD.pack(1, _STRING, pages[-1], count, len(samples), _STRING_PAGE, _LONGEST_LINE, 0, 0))
        index.write(struct.pack(f">{2 * len(pages)}I", *pages, *places))
        index.writelines(sample[:-1] + b"\0" for sample in samples)


def write_numeric_isam(stem: str, records: Iterable[bytes]) -> None:
    count, pages, samples = _write_pages(f"{stem}d", records, _NUMERIC_PAGE)
    with open(f"{stem}i", "wb") as index:
        index.write(_HEAD.pack(1, _NUMERIC, pages[-1], count, len(samples), _NUMERIC_PAGE, 0, 0, 0))
        index.writelines([*samples, _NUMERIC_END])


def _write_pages(path: str, records: Iterable[bytes], page_size: int) -> tuple[int, list[int], list[bytes]]:
    """Returns the number of records, where each page starts and the last ends, and the first record of each."""
    count, pages, samples = 0, [0], []
    rest: Iterator[bytes] = iter(records)
    with open(path, "wb") as data:
        while page := list(islice(rest, page_size)):
            count += len(page)
            pages.append(pages[-1] + data.write(b"".join(page)))
            samples.append(page[0])
    return count, pages, samples
