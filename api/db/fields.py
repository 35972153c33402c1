"""Reading the numbers and strings that follow one another in a binary file."""

from typing import Literal

from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import decode_text

ByteOrder = Literal["big", "little"]


class Fields:
    def __init__(self, path: str, data: bytes | memoryview, order: ByteOrder = "big") -> None:
        self.position = 0
        self._path, self._data, self._order = path, data, order

    def number(self, size: int = 4, order: ByteOrder | None = None) -> int:
        return int.from_bytes(self._take(size), order or self._order)

    def text(self, size: int) -> str:
        return decode_text(bytes(self._take(size)))

    def counted_text(self, size_of_count: int = 4) -> str:
        return self.text(self.number(size_of_count))

    def short_number(self) -> int:
        """Bytes with the top bit set give seven bits each. The last gives six; its sign is never used."""
        value = 0
        while (byte := self._take(1)[0]) & 0x80:
            value = (value << 7 | byte & 0x7F) & 0xFFFFFFFF
        return value << 6 | byte & 0x3F

    def short_text(self) -> str:
        return self.text(self.short_number())

    def _take(self, size: int) -> bytes | memoryview:
        start, self.position = self.position, self.position + size
        if self.position > len(self._data):
            raise DatabaseError(f"{self._path} is truncated or damaged: it ends after {len(self._data)} bytes")
        return self._data[start : self.position]
