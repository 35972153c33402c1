"""What taxid maps and mask files say about each id. They may be larger than memory."""

import errno
import marshal
import sqlite3
from collections.abc import Iterable
from typing import Any

from cyblast.api.inputs.deflines import encode_text


class IdTable:
    """Any number of values for each label. A value is anything that `marshal` takes."""

    def __init__(self, items: Iterable[tuple[str, Any]]) -> None:
        self.has_matched = False
        self._connection = sqlite3.connect("")  # a nameless temporary file, once it outgrows its cache
        rows = ((encode_text(label), marshal.dumps(value)) for label, value in items)
        try:
            self._connection.execute("CREATE TABLE items (label BLOB, value BLOB)")
            self._connection.executemany("INSERT INTO items VALUES (?, ?)", rows)
            self._connection.execute("CREATE INDEX by_label ON items (label)")
        except BaseException as error:
            self.close()
            if isinstance(error, sqlite3.OperationalError):
                raise OSError(errno.EIO, str(error), "a temporary file") from None
            raise

    def find(self, labels: Iterable[str]) -> list[Any]:
        """The values, in their order, of the first of the labels that has any."""
        query = "SELECT value FROM items WHERE label = ? ORDER BY rowid"
        for label in labels:
            if rows := self._connection.execute(query, (encode_text(label),)).fetchall():
                self.has_matched = True
                return [marshal.loads(value) for (value,) in rows]
        return []

    def close(self) -> None:
        self._connection.close()
