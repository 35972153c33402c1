"""Text files as they come: compressed or not, in any Unicode encoding, with any line ends."""

import codecs
import io
import os
import re
import sys
from collections.abc import Iterable, Iterator
from importlib import import_module
from itertools import chain
from typing import IO, Any

from cyblast.api.extras import require
from cyblast.api.inputs.deflines import decode_text, encode_text

Path = str | os.PathLike[str]

_BLOCK_SIZE = 1 << 17
_HEAD_SIZE = 6  # enough for every signature and byte-order mark

_COMPRESSIONS = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\0": "lzma"}
_ZSTANDARD = (b"\x28\xb5\x2f\xfd", b"\x50\x2a\x4d\x18")  # pzstd begins with a frame that readers skip
_ZSTANDARD_STEP = 1 << 12  # compressed bytes; all that they stand for comes out at once
_ARCHIVES = {b"PK\x03\x04": "ZIP", b"7z\xbc\xaf\x27\x1c": "7-Zip", b"Rar!\x1a\x07": "RAR"}
_TRUNCATED = "its compressed data ends too early; the file is truncated"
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


class TextError(ValueError):
    """A file's bytes cannot be turned into text."""


def file_name(source: Path | IO[Any]) -> str:
    """What to call a file in messages."""
    name = source if isinstance(source, str | os.PathLike) else getattr(source, "name", None)
    if name in ("-", "<stdin>"):
        return "standard input"
    return os.fspath(name) if name and isinstance(name, str | os.PathLike) else "input"


def read_blocks(source: Path | IO[Any]) -> Iterator[bytes]:
    """The text of a path ("-" is standard input) or open file, in blocks of whole lines that each end in LF.

    UTF-16 and UTF-32 become UTF-8; the bytes of other encodings are passed on. A path is opened at once.
    """
    if source == "-":
        source = getattr(sys.stdin, "buffer", sys.stdin)
    if not isinstance(source, str | os.PathLike):
        return _blocks(source)
    blocks = _blocks_of_path(source)
    next(blocks)
    return blocks


def read_lines(blocks: Iterable[bytes]) -> Iterator[bytes]:
    return chain.from_iterable(map(bytes.splitlines, blocks))


def read_text_lines(path: Path) -> Iterator[str]:
    """The lines of a file of settings or names, without the white space around them."""
    return (decode_text(line.strip()) for line in read_lines(read_blocks(path)))


def _blocks_of_path(path: Path) -> Iterator[bytes]:
    with open(path, "rb") as stream:
        yield b""  # from here on, dropping the generator closes the file
        yield from _blocks(stream)


def _blocks(stream: IO[Any]) -> Iterator[bytes]:
    try:
        for block in _whole_lines(_as_utf8(_decompressed(_chunks(stream)))):
            if b"\0" in block:
                raise TextError("it holds a NUL byte, so it is binary data or damaged")
            if b"\r" in block:
                block = block.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
            if not block.isascii():  # files that were joined keep their marks
                block = block.replace(codecs.BOM_UTF8, b"")
            yield block if block.endswith(b"\n") else block + b"\n"
    except (TextError, UnicodeError) as error:
        raise TextError(f"{file_name(stream)} cannot be read: {error}") from None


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


def _decompressed(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = _peek(chunks)
    for signature, archive in _ARCHIVES.items():
        if head.startswith(signature):
            raise TextError(f"it is a {archive} file; unpack it first")
    for signature, module in _COMPRESSIONS.items():
        if head.startswith(signature):
            return _decompressed(_unpack(module, chunks))  # downloads are sometimes compressed twice
    return _decompressed(_unpack_zstandard(chunks)) if head.startswith(_ZSTANDARD) else chunks


def _unpack(module: str, chunks: Iterator[bytes]) -> Iterator[bytes]:
    library = import_module(module)
    damage = import_module("zlib").error if module == "gzip" else getattr(library, "LZMAError", OSError)
    try:
        with library.open(io.BufferedReader(_ChunkStream(chunks))) as stream:
            yield from iter(lambda: stream.read(_BLOCK_SIZE), b"")
    except EOFError:
        raise TextError(_TRUNCATED) from None
    except (OSError, damage) as error:
        raise TextError(f"its compressed data is damaged ({error})") from None


def _unpack_zstandard(chunks: Iterator[bytes]) -> Iterator[bytes]:
    """Frame by frame, since the library's own stream reader takes a truncated file for a whole one."""
    library = require("zstandard", "zstd", "Reading a Zstandard file")
    decompressor, frame = library.ZstdDecompressor(max_window_size=1 << library.WINDOWLOG_MAX), None
    stream = _ChunkStream(chunks)
    try:
        data = b""
        while data := data or stream.read(_ZSTANDARD_STEP):
            frame = frame or decompressor.decompressobj()
            if text := frame.decompress(data):
                yield text
            data, frame = (frame.unused_data, None) if frame.eof else (b"", frame)
    except library.ZstdError as error:
        raise TextError(f"its compressed data is damaged ({error})") from None
    if frame:
        raise TextError(_TRUNCATED)


class _ChunkStream(io.RawIOBase):
    """Chunks as a file again, since a pipe cannot be rewound after a look at its start."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks = chunks
        self._chunk = io.BytesIO()

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        if count := self._chunk.readinto(buffer):
            return count
        self._chunk = io.BytesIO(next(self._chunks, b""))
        return self._chunk.readinto(buffer)


def _as_utf8(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head, chunks = _peek(chunks)
    marked = (encoding for mark, encoding in _BYTE_ORDER_MARKS.items() if head.startswith(mark))
    encoding = next(marked, None) or _UNMARKED.get(re.sub(rb"[\t-~]", b"a", head[:4]))
    return map(str.encode, codecs.iterdecode(chunks, encoding)) if encoding else chunks


def _whole_lines(chunks: Iterator[bytes]) -> Iterator[bytes]:
    pending: list[bytes] = []
    for chunk in chunks:
        # A CR at the very end may be half of a CR LF, so it waits for the next chunk.
        cut = chunk.rfind(b"\n") + 1 or chunk.rfind(b"\r", 0, -1) + 1
        if cut:
            block, pending = b"".join([*pending, chunk[:cut]]), []
            yield block
        pending.append(chunk[cut:])
    if any(pending):
        yield b"".join(pending)
