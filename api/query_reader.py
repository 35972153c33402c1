"""Reading queries ahead of their turn, in batches that can be put back and cut anew."""

from collections import deque
from collections.abc import Iterator
from itertools import chain

from cyblast.api.errors import Warn
from cyblast.api.inputs.sequences import Entry, SequenceSource, read_entries
from cyblast.api.queries import QueryBatch, make_batch, take_entries
from cyblast.api.settings import Settings
from cyblast.core.sequence import SequenceBlk


class QueryReader:
    """Warnings wait until they are asked for. An error is raised again whenever reading gets as far."""

    def __init__(self, source: SequenceSource, settings: Settings) -> None:
        self._settings = settings
        self._held = held = _HeldWarnings()  # apart, so that the entries do not keep their reader alive
        parses, molecule = settings.parse_deflines, settings.query_molecule
        self._unread = read_entries(source, role="Query", parse_deflines=parses, warn=held.add, molecule=molecule)
        self._put_back: Iterator[Entry] = iter(())

    def read(self, size: int) -> tuple[QueryBatch, SequenceBlk]:
        """The batch is empty after the last query."""
        held, taken = self._held, list[Entry]()
        held.taken = taken
        try:
            take_entries(chain(self._put_back, self._unread), size, self._settings, taken)
            batch = make_batch(taken, held.first_number, self._settings)
        except Exception as error:
            self._put_back, self._unread = iter([*taken, *self._put_back]), _failing(error)
            raise
        finally:
            held.taken = []
        held.first_number += len(taken)
        return batch

    def put_back(self, batch: QueryBatch) -> None:
        """The last that was read, and is not yet back."""
        self._put_back, self._held.first_number = iter([*batch.entries(), *self._put_back]), batch.first_number

    def give_warnings(self, warn: Warn, batch: QueryBatch | None = None) -> None:
        """Those that arose up to the end of the batch, or all if it is empty or not given."""
        messages = self._held.messages
        while messages and (not batch or messages[0][0] < batch.first_number + len(batch)):
            warn(messages.popleft()[1])


class _HeldWarnings:
    def __init__(self) -> None:
        self.messages = deque[tuple[int, str]]()  # each with the number of the query that was being read
        self.first_number = 1  # of the next batch
        self.taken: list[Entry] = []  # for it, so far

    def add(self, message: str) -> None:
        self.messages.append((self.first_number + len(self.taken), message))


def _failing(error: Exception) -> Iterator[Entry]:
    yield from ()
    raise error
