"""Text files as they come: compressed or not, in any Unicode encoding, with any line ends."""

import codecs
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import IO, Any

from cyblast.api.errors import OptionError
from cyblast.api.inputs import limits
from cyblast.api.inputs.deflines import decode_text, encode_text

Path = str | os.PathLike[str]

_BLOCK_SIZE = 1 << 17
_HEAD_SIZE = 4  # enough for every byte-order mark
_BYTE_ORDER_MARKS = {  # UTF-32 comes first, as its little-endian mark begins with that of UTF-16
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
}
_UNMARKED = {  # how text begins without a mark, where "a" is any ASCII character
    b"a\0\0\0": "utf-32-le",
    b"\0\0\0a": "utf-32-be",
    b"a\0a\0": "utf-16-le",
    b"\0a\0a": "utf-16-be",
}
_ASCII_AS_A = b"\0" + b"?" * 8 + b"a" * 118 + b"?" * 129  # from tab to "~"


class TextError(OptionError):
    """A file's bytes cannot be turned into text, or are too many."""


def file_name(source: Path | IO[Any]) -> str:
    """What to call a file in messages."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if name in ("-", "<stdin>"):
        return "standard input"
    return os.fspath(name) if name and isinstance(name, str | os.PathLike) else "input"


def read_blocks(source: Path | IO[Any], largest: int | None = None, *, has_sequences: bool = False) -> Iterator[bytes]:
    """The text of a path ("-" is standard input) or open file, in blocks of whole lines that each end in LF.

    UTF-16 and UTF-32 become UTF-8; the bytes of other encodings are passed on. A path is opened at once. `largest`
    limits the unpacked size. With `has_sequences`, a line that does not begin with ">" may be as long as a chromosome.
    """
    return _read(source, largest, lambda content: _blocks(content, has_sequences))


def read_bytes(source: Path | IO[Any], largest: int | None = None) -> bytes:
    """All of a file that may be binary, unpacked."""
    return b"".join(_read(source, largest, iter))


def read_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    return chain.from_iterable(map(bytes.splitlines, blocks))


def read_text_lines(source: Path | IO[Any], largest: int | None = None) -> Iterator[str]:
    """The lines of a file of settings or names, without the white space around them."""
    return (decode_text(line.strip()) for line in read_lines(read_blocks(source, largest)))


_Converter = Callable[[Iterator[bytes]], Iterator[bytes]]


def _read(source: Path | IO[Any], largest: int | None, convert: _Converter) -> Iterator[bytes]:
    if source == "-":
        if sys.stdin is None:
            raise TextError("standard input cannot be read: it is closed")
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if not isinstance(source, str | os.PathLike):
        return _read_stream(source, largest, convert)
    pieces = _read_path(source, largest, convert)
    next(pieces)
    return pieces


def _read_path(path: Path, largest: int | None, convert: _Converter) -> Iterator[bytes]:
    with open(path, "rb") as stream:
        yield b""  # from here on, dropping the generator closes the file
        yield from _read_stream(stream, largest, convert)


def _read_stream(stream: IO[Any], largest: int | None, convert: _Converter) -> Iterator[bytes]:
    name = file_name(stream)
    try:
        head, chunks = _peek(_chunks(stream))
        if not head.startswith((b">", b"@", b"[", b"#")):  # FASTA, FASTQ, .ncbirc and aliases import nothing
            from cyblast.api.inputs.compression import unpacked

            chunks = unpacked(chunks, name)
        yield from convert(chunks if largest is None else _limited(chunks, largest))
    except ValueError as error:
        raise TextError(f"{name} cannot be read: {error}") from None


def _chunks(stream: IO[Any]) -> Iterator[bytes]:
    read = getattr(stream, "read1", stream.read)  # read1 does not wait for a pipe to fill the block
    while chunk := read(_BLOCK_SIZE):
        yield encode_text(chunk) if isinstance(chunk, str) else chunk


def _peek(chunks: Iterator[bytes]) -> tuple[bytes, Iterator[bytes]]:
    """The first few bytes, and all the chunks again."""
    head = b""
    while len(head) < _HEAD_SIZE and (chunk := next(chunks, b"")):
        head += chunk
    return head[:_HEAD_SIZE], chain([head] if head else [], chunks)


def _limited(chunks: Iterable[bytes], largest: int) -> Iterator[bytes]:
    size = 0
    for chunk in chunks:
        if (size := size + len(chunk)) > largest:
            raise ValueError(f"it is larger than {limits.in_mebibytes(largest)}, the limit for a file of its kind")
        yield chunk


def _blocks(content: Iterator[bytes], has_sequences: bool) -> Iterator[bytes]:
    for block in _whole_lines(_as_utf8(content), has_sequences):
        if b"\r" in block:
            block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
        if not block.isascii():  # files that were joined keep their marks
            block = block.replace(codecs.BOM_UTF8, b"")
        yield block if block.endswith(b"\n") else block + b"\n"


def _as_utf8(content: Iterator[bytes]) -> Iterator[bytes]:
    head, content = _peek(content)
    mark = next(filter(head.startswith, _BYTE_ORDER_MARKS), None)
    encoding = _BYTE_ORDER_MARKS[mark] if mark else _UNMARKED.get(head.translate(_ASCII_AS_A))
    return map(str.encode, codecs.iterdecode(content, encoding)) if encoding else content


def _whole_lines(chunks: Iterable[bytes], has_sequences: bool) -> Iterator[bytes]:
    pending: list[bytes] = []
    size = 0  # of what is pending
    for chunk in chunks:
        if b"\0" in chunk:
            raise ValueError("it holds a NUL byte, so it is binary data or damaged")
        # A CR at the very end may be half of a CR LF, so it waits for the next chunk.
        cut = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
        if cut:
            block, pending, size = b"".join([*pending, chunk[:cut]]), [], 0
            yield block
        if cut < len(chunk):
            pending.append(chunk[cut:])
            if (size := size + len(chunk) - cut) > limits.LONGEST_LINE:
                _check_long_line(pending[0], size, has_sequences)
    if pending:
        yield b"".join(pending)


def _check_long_line(start: bytes, size: int, has_sequences: bool) -> None:
    longest = limits.LONGEST_RECORD if has_sequences and not start.startswith(b">") else limits.LONGEST_LINE
    if size > longest:
        raise ValueError(f"the line {decode_text(start[:30])!r}... is longer than {limits.in_mebibytes(longest)}")
