"""Writing the ISAM files of a volume, which find sequences by a string or a number.

Each is a pair: a data file of sorted records, and an index that samples the first record of each page.
"""

import struct
from collections.abc import Iterable, Iterator
from itertools import accumulate, islice

from cyblast.api.db.isam import NUMBER_KIND, PREAMBLE, TEXT_KIND

_NUMERIC_PAGE, _STRING_PAGE = 256, 64  # records
_LONGEST_LINE = 4096
_NUMERIC_END = struct.pack(">iI", -1, 0)


def write_string_isam(stem: str, records: Iterable[bytes]) -> None:
    """`stem` is the path of both files without its last letter. Each record ends in a line end."""
    count, pages, samples = _write_pages(f"{stem}d", records, _STRING_PAGE)
    tables = 2 * 4 * len(pages)
    places = list(accumulate(map(len, samples), initial=PREAMBLE.size + tables))
    with open(f"{stem}i", "wb") as index:
        index.write(PREAMBLE.pack(1, TEXT_KIND, pages[-1], count, len(samples), _STRING_PAGE, _LONGEST_LINE))
        index.write(struct.pack(f">{2 * len(pages)}I", *pages, *places))
        index.writelines(sample[:-1] + b"\0" for sample in samples)


def write_numeric_isam(stem: str, records: Iterable[bytes]) -> None:
    """Each record is a key and an OID, as big-endian words."""
    count, pages, samples = _write_pages(f"{stem}d", records, _NUMERIC_PAGE)
    with open(f"{stem}i", "wb") as index:
        index.write(PREAMBLE.pack(1, NUMBER_KIND, pages[-1], count, len(samples), _NUMERIC_PAGE, 0))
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
