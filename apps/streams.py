"""The report's file, standard error and the log."""

import os
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress

from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.apps.failures import OutputError, UsageError

STDIN, STDOUT, STDERR = range(3)
DATABASE_EXTENSIONS = (".pal", ".pin", ".phr", ".psq", ".nal", ".nin", ".nhr", ".nsq")


class Log:
    """The file of -logfile. While it is open it takes diagnostics and status lines."""

    def __init__(self) -> None:
        self.descriptor: int | None = None

    def open(self, path: str, inputs: Iterable[str] = ()) -> None:
        """As in BLAST+, the text is added to what the file holds."""
        protect_inputs(path, inputs)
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
    or the work has succeeded.
    """

    def __init__(self, path: str) -> None:
        self._is_file = path != "-"
        self._name = path if self._is_file else "standard output"
        self._descriptor = os.open(path, os.O_WRONLY | os.O_CREAT, 0o666) if self._is_file else STDOUT
        self._holds_old_text = self._is_file and stat.S_ISREG(os.fstat(self._descriptor).st_mode)

    def __enter__(self) -> "Output":
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if self._is_file:
            with _writing(self._name):
                try:
                    if failure is None:
                        self._drop_old_text()
                finally:
                    os.close(self._descriptor)

    def write(self, pieces: Iterable[bytes]) -> None:
        """Write each piece as it comes."""
        for piece in filter(None, pieces):
            with _writing(self._name):
                self._drop_old_text()
                _write(self._descriptor, piece)

    def _drop_old_text(self) -> None:
        if self._holds_old_text:
            os.ftruncate(self._descriptor, 0)
            self._holds_old_text = False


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


def protect_inputs(output: str, inputs: Iterable[object]) -> None:
    """Refuse an output file that the search reads, under any of its names. Inputs other than paths are passed over."""
    if output == "-" or not os.path.isfile(output):
        return
    if os.path.realpath(output).endswith(DATABASE_EXTENSIONS):
        raise UsageError(f"the output file {output} is named as part of a BLAST database, and would be overwritten")
    for path in (each for each in inputs if isinstance(each, str)):
        with suppress(OSError):  # a missing input is reported when it is opened
            if os.path.samestat(os.stat(output), os.stat(STDIN if path == "-" else path)):
                raise UsageError(f"the output file {output} is also an input, and would be overwritten")


def _write(descriptor: int, data: bytes) -> None:
    rest = memoryview(data)
    while rest:
        rest = rest[os.write(descriptor, rest) :]


@contextmanager
def _writing(name: str) -> Iterator[None]:
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        raise OutputError(f"{name}: {error.strerror}") from None
