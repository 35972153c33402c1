"""What taxid maps and mask files say about each id. They may be larger than memory."""

import marshal
import sqlite3
from collections.abc import Iterable, Sequence
from typing import Any

from cyblast.api.deflines import encode_text


class IdTable:
    """Values by label. Case is ignored, unless some label matches exactly."""

    def __init__(self, items: Iterable[tuple[str, Any]]) -> None:
        """A value is anything that `marshal` takes."""
        self.has_matched = False
        self._connection = sqlite3.connect("")  # a nameless temporary file, once it outgrows its cache
        rows = ((encode_text(label).upper(), marshal.dumps((label, value))) for label, value in items)
        try:
            self._connection.execute("CREATE TABLE items (folded BLOB, item BLOB)")
            self._connection.executemany("INSERT INTO items VALUES (?, ?)", rows)
            self._connection.execute("CREATE INDEX by_label ON items (folded)")
        except BaseException as error:
            self.close()
            if isinstance(error, sqlite3.OperationalError):
                raise OSError(0, str(error), "a temporary file") from None
            raise

    def find(self, labels: Sequence[str]) -> list[Any]:
        """The values, in their order, of the first of the labels that has any."""
        for wanted in labels:
            query = "SELECT item FROM items WHERE folded = ? ORDER BY rowid"
            if items := [
                marshal.loads(row) for (row,) in self._connection.execute(query, (encode_text(wanted).upper(),))
            ]:
                self.has_matched = True
                return [value for label, value in items if label == wanted] or [value for _, value in items]
        return []

    def close(self) -> None:
        self._connection.close()
