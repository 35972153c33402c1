"""Writing the masks of a volume: an index (.paa, .naa) and the ranges, once in each byte order."""

import os
import struct
import time
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from itertools import chain, count

from cyblast.api.db.dates import short_date
from cyblast.api.db.limits import MOST_ALGORITHMS
from cyblast.api.db.masks import FORMAT, HEAD, PROGRAMS
from cyblast.api.db.writer.scratch import drain, scratch_file
from cyblast.api.errors import OptionError
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.fasta import Runs


def describe(program: int, options: str, name: str = "", remark: str = "") -> str:
    """How an algorithm is stored. One that has a name belongs to no program."""
    fields = (str(PROGRAMS["other"]), options, name, remark) if name else (str(program), options)
    return ":".join(field.replace(":", "\1") for field in fields)


def mask_size(masks: Mapping[str, Runs]) -> int:
    """The bytes that one sequence's masks take, if it has any."""
    return 4 + sum(8 + 8 * len(runs) for runs in masks.values())


class MaskWriter(ExitStack):
    def __init__(self, stem: str, algorithms: Iterable[str]) -> None:
        super().__init__()
        self.size = self._count = 0
        self._stem, self._numbers = stem, _numbered(algorithms)
        if len(self._numbers) > MOST_ALGORITHMS:
            raise OptionError(f"a database may have up to {MOST_ALGORITHMS:,} kinds of mask")
        self._starts = self.enter_context(scratch_file(os.path.dirname(stem)))
        self._files = {
            order: self.enter_context(open(stem + ending, "wb"))  # noqa: SIM115
            for order, ending in ((">", "ab"), ("<", "ac"))
        }

    def add(self, sequences: Iterable[Mapping[str, Runs]]) -> None:
        for masks in sequences:
            self._starts.write(struct.pack(">I", self.size))
            self._count += 1
            if masks:
                self._write(masks)

    def _write(self, masks: Mapping[str, Runs]) -> None:
        self.size += mask_size(masks)
        for order, stream in self._files.items():
            stream.write(struct.pack(">I", len(masks)))
            for algorithm, runs in masks.items():
                stream.write(struct.pack(">II", self._numbers[algorithm], len(runs)))
                stream.write(struct.pack(f"{order}{2 * len(runs)}I", *chain.from_iterable(runs)))

    def finish(self, moment: time.struct_time) -> None:
        names = _short_text("BlastDb/MaskData") + _short_text(short_date(moment))
        described = sorted((str(number), text) for text, number in self._numbers.items())
        keys = _short_number(len(described)) + b"".join(map(_short_text, chain.from_iterable(described)))
        first_key = HEAD.size + len(names)
        keys += b"#" * (-(first_key + len(keys) + 1) % 8) + b"\0"
        with open(f"{self._stem}aa", "wb") as index:
            index.write(HEAD.pack(*FORMAT, self._count, self.size, first_key, first_key + len(keys)) + names + keys)
            drain(self._starts, index)
            index.write(struct.pack(">I", self.size))


def _numbered(algorithms: Iterable[str]) -> dict[str, int]:
    """Each gets the first free number from that of its program. Masking programs keep theirs for default options."""
    numbers: dict[str, int] = {}
    for text in dict.fromkeys(algorithms):
        program, options, *_ = text.split(":")
        first = int(program) + (bool(options) and int(program) < PROGRAMS["repeat"])
        taken = set(numbers.values())
        numbers[text] = next(number for number in count(first) if number not in taken)
    return numbers


def _short_number(value: int) -> bytes:
    """The last byte has six bits, and those before it seven each and their top bit set."""
    digits = [value & 0x3F]
    value >>= 6
    while value:
        digits.append(0x80 | value & 0x7F)
        value >>= 7
    return bytes(reversed(digits))


def _short_text(text: str) -> bytes:
    data = encode_text(text)
    return _short_number(len(data)) + data
