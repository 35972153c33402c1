"""The report's file, standard error and the log."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.apps.failures import OutputError

STDOUT, STDERR = 1, 2


class Log:
    """The file of -logfile. While it is open it takes diagnostics and status lines."""

    def __init__(self) -> None:
        self.descriptor: int | None = None

    def open(self, path: str) -> None:
        """As in BLAST+, the text is added to what the file holds."""
        self.close()
        self.descriptor = os.open(path, os.O_WRONLY | os.O_CREAT | os.O_APPEND, 0o666)

    def close(self) -> None:
        if self.descriptor is not None:
            os.close(self.descriptor)
        self.descriptor = None


log = Log()


class Output:
    """Where a report goes; "-" is standard output.

    A file is opened at once, so that a bad path fails early, but keeps its content until there is text to replace it
    or the work has succeeded. A failure leaves no new, empty file, which would look like a search without hits.
    """

    def __init__(self, path: str) -> None:
        self._is_file = path != "-"
        self._name = path if self._is_file else "standard output"
        self._is_new = self._is_file and not os.path.lexists(path)
        self._descriptor = os.open(path, os.O_WRONLY | os.O_CREAT, 0o666) if self._is_file else STDOUT
        self._is_regular = self._is_file and stat.S_ISREG(os.fstat(self._descriptor).st_mode)
        self._has_begun = False

    def __enter__(self) -> "Output":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if not self._is_file:
            return
        with _writing(self._name):
            try:
                if failure is None:
                    self._begin()
                elif self._is_new and not os.fstat(self._descriptor).st_size:
                    with suppress(OSError):
                        os.remove(self._name)
            finally:
                os.close(self._descriptor)

    @property
    def is_partly_written(self) -> bool:
        """Whether it is a file that holds some of the new text."""
        return self._is_regular and self._has_begun and os.fstat(self._descriptor).st_size > 0

    def write(self, pieces: Iterable[bytes]) -> None:
        """Write each piece as it comes."""
        for piece in filter(None, pieces):
            with _writing(self._name):
                self._begin()
                _write(self._descriptor, piece)

    def _begin(self) -> None:
        if self._is_regular and not self._has_begun:
            os.ftruncate(self._descriptor, 0)
        self._has_begun = True


def write_output(path: str, pieces: Iterable[bytes]) -> None:
    with Output(path) as output:
        output.write(pieces)


def print_text(text: str) -> None:
    write_output("-", [encode_text(text + "\n")])


def print_status(text: str) -> None:
    """What a program such as makeblastdb says of its work: on standard output, or in the log."""
    if log.descriptor is None:
        print_text(text)
    else:
        print_diagnostic(text)


def print_diagnostic(text: str) -> None:
    with suppress(OSError):  # there is nowhere left to complain, and the report matters more
        _write(STDERR if log.descriptor is None else log.descriptor, encode_text(text + "\n"))


def warner(command: str) -> Warn:
    return lambda message: print_diagnostic(f"Warning: [{command}] {message}")


def _write(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        try:
            rest = rest[os.write(descriptor, rest) :]
        except BlockingIOError:  # some callers hand down a pipe that does not wait for its reader
            from select import select

            select([], [descriptor], [])


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{name}: {error.strerror}") from None
