"""Unpacking gzip, bzip2, xz and Zstandard, member by member.

The file readers of their libraries are not used: those of bzip2 and xz stop without a word at a damaged later member,
and that of Zstandard takes a truncated file for a whole one.
"""

from collections.abc import Callable, Iterator
from functools import partial
from importlib import import_module

from cyblast.api.extras import require
from cyblast.core.tuples import NamedTuple

MOST_LAYERS = 4  # downloads are sometimes compressed twice

_SIGNATURE_SIZE = 6
_PIECE_SIZE = 1 << 17
_ZSTANDARD_STEP = 1 << 10  # compressed bytes; all that they stand for, up to 32 MB, comes out at once
_ARCHIVES = {b"PK\x03\x04": "ZIP", b"7z\xbc\xaf\x27\x1c": "7-Zip", b"Rar!\x1a\x07": "RAR"}
_BGZF_START, _BGZF_FIELD = b"\x1f\x8b\x08\x04", b"\x06\0BC"  # with six bytes between them
_BGZF_HEADER_SIZE = 14
_TRUNCATED = "its compressed data ends too early; the file is truncated"


class _Stream:
    """Chunks of bytes with a look ahead, since a pipe cannot be rewound. No chunk may be empty."""

    def __init__(self, chunks: Iterator[bytes]) -> None:
        self._chunks, self._held = chunks, b""

    def __iter__(self) -> Iterator[bytes]:
        if self._held:
            yield self.take()
        yield from self._chunks

    def peek(self, size: int) -> bytes:
        """Fewer bytes only at the end."""
        while len(self._held) < size and (chunk := next(self._chunks, b"")):
            self._held += chunk
        return self._held[:size]

    def take(self, most: int | None = None) -> bytes:
        """Some bytes, which must be there."""
        if not self.peek(1):
            raise ValueError(_TRUNCATED)
        taken = self._held[:most]
        self._held = self._held[len(taken) :]
        return taken

    def put_back(self, data: bytes) -> None:
        self._held = data + self._held


_Unpacker = Callable[[_Stream], Iterator[bytes]]  # of one member; it puts back what follows that


def _gzip_member(stream: _Stream) -> Iterator[bytes]:
    import zlib

    member = zlib.decompressobj(16 + zlib.MAX_WBITS)
    try:
        while not member.eof:
            yield member.decompress(member.unconsumed_tail or stream.take(), _PIECE_SIZE)
    except zlib.error as error:
        raise _damaged(error) from None
    stream.put_back(member.unused_data)


def _buffered_member(module: str, decompressor: str, stream: _Stream) -> Iterator[bytes]:
    """For bzip2 and xz, whose decompressors keep the input that they have not used yet."""
    library = import_module(module)
    member = getattr(library, decompressor)()
    while not member.eof:
        data = stream.take() if member.needs_input else b""
        try:
            piece = member.decompress(data, _PIECE_SIZE)
        except getattr(library, "LZMAError", OSError) as error:
            raise _damaged(error) from None
        yield piece
    stream.put_back(member.unused_data)


def _zstandard_member(stream: _Stream) -> Iterator[bytes]:
    library = require("zstandard", "zstd", "Reading a Zstandard file")
    member = library.ZstdDecompressor(max_window_size=1 << library.WINDOWLOG_MAX).decompressobj()
    try:
        while not member.eof:
            data = member.decompress(stream.take(_ZSTANDARD_STEP))
            yield from (data[start : start + _PIECE_SIZE] for start in range(0, len(data), _PIECE_SIZE))
    except library.ZstdError as error:
        if "not enough memory" in str(error):  # for the window that the member states; `zstd --long` goes up to 2 GiB
            raise MemoryError from None
        raise _damaged(error) from None
    stream.put_back(member.unused_data)


def _damaged(error: Exception) -> ValueError:
    return ValueError(f"its compressed data is damaged ({error})")


class _Format(NamedTuple):
    suffix: str
    member: _Unpacker


_FORMATS = {  # by signature
    b"\x1f\x8b": _Format(".gz", _gzip_member),
    b"BZh": _Format(".bz2", partial(_buffered_member, "bz2", "BZ2Decompressor")),
    b"\xfd7zXZ\0": _Format(".xz", partial(_buffered_member, "lzma", "LZMADecompressor")),
    b"\x28\xb5\x2f\xfd": _Format(".zst", _zstandard_member),
    b"\x50\x2a\x4d\x18": _Format(".zst", _zstandard_member),  # pzstd begins with a frame that readers skip
}
_SIGNATURES = (*_FORMATS, *_ARCHIVES)


def unpacked(chunks: Iterator[bytes], name: str) -> Iterator[bytes]:
    """The content of a file, compressed or not. Raises ValueError with the cause, now or as the content is taken."""
    stream = _Stream(chunks)
    if len(head := stream.peek(_SIGNATURE_SIZE)) < _SIGNATURE_SIZE and _ends_within_signature(head, name):
        raise ValueError(_TRUNCATED)
    layers = 0
    while (head := stream.peek(_SIGNATURE_SIZE)).startswith(_SIGNATURES):
        signature = next(filter(head.startswith, _SIGNATURES))
        if signature in _ARCHIVES:
            raise ValueError(f"it is a {_ARCHIVES[signature]} file; unpack it first")
        if (layers := layers + 1) > MOST_LAYERS:
            raise ValueError(f"it is compressed more than {MOST_LAYERS} times over")
        stream = _Stream(_members(stream, _FORMATS[signature].member))
    return iter(stream)


def _ends_within_signature(content: bytes, name: str) -> bool:
    """No content at all, or "BZ", could be text too; then the name decides."""
    may_be_text = not content or content.isalpha()
    return any(
        signature.startswith(content) and (name.endswith(known.suffix) or not may_be_text)
        for signature, known in _FORMATS.items()
    )


def _members(stream: _Stream, member: _Unpacker) -> Iterator[bytes]:
    """Zeros may follow each. bgzip ends a file with an empty one, so only there does a cut between two members show."""
    lacks_end = False
    while header := stream.peek(_BGZF_HEADER_SIZE):
        if not header[0]:
            stream.put_back(stream.take().lstrip(b"\0"))
            continue
        lacks_end = False
        for piece in filter(None, member(stream)):
            lacks_end = header.startswith(_BGZF_START) and header.endswith(_BGZF_FIELD)
            yield piece
    if lacks_end:
        raise ValueError("it lacks the empty block with which bgzip ends a file, so it is truncated")
