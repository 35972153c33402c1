"""How BLAST+ breaks and cuts long titles. It counts bytes, and so does this, but without splitting a character."""

import re

WIDTH = 68
TITLE_WIDTH = 60


def wrap(text: bytes) -> bytes:
    """Break after at most 68 characters: at a blank, else after a comma, else after a hyphen, else anywhere.

    >>> [len(line) for line in wrap(b"x" * 30 + b"," + b"x" * 30 + b"-" + b"x" * 80).splitlines()]
    [31, 31, 68, 12]
    """
    lines, start = [], 0
    while len(text) - start > WIDTH:
        stop = text.rfind(b" ", start + 1, start + WIDTH + 1)
        if stop < 0:
            limit = start + WIDTH
            stop = text.rfind(b",", start, limit) + 1 or text.rfind(b"-", start, limit) + 1 or _boundary(text, limit)
        lines.append(text[start:stop])
        start = stop
        while text[start : start + 1] == b" ":
            start += 1
    if start < len(text):
        lines.append(text[start:])
    return b"\n".join(lines)


def wrap_title(title: bytes) -> bytes:
    """Break the title of a subject after the first blank from each 60th character on.

    >>> [len(line) for line in wrap_title(b"123456789 " * 15).splitlines()]
    [70, 60, 20]
    """
    lines, start, due = [], 0, TITLE_WIDTH
    white_space = re.compile(rb"\s")
    while blank := white_space.search(title, due):
        lines.append(title[start : blank.end()])
        start = blank.end()
        due = (blank.start() // TITLE_WIDTH + 1) * TITLE_WIDTH
    return b"\n".join((*lines, title[start:]))


def shortened(text: bytes, width: int) -> bytes:
    """With dots in place of what does not fit.

    >>> shortened(b"elongation", 8), shortened("tubulin-β chain".encode(), 12)
    (b'elong...', b'tubulin-...')
    """
    return text if len(text) <= width else text[: _boundary(text, width - 3)] + b"..."


def _boundary(text: bytes, position: int) -> int:
    """The start of the UTF-8 character that this byte belongs to."""
    for start in range(position, max(position - 4, 0), -1):
        if text[start] & 0xC0 != 0x80:
            return start
    return position
