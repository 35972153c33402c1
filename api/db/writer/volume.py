"""Writing one volume: sequences, headers, their index, and the files that find a sequence within it."""

import os
import struct
import time
from collections.abc import Sequence
from contextlib import ExitStack
from itertools import accumulate, chain
from typing import BinaryIO

from cyblast.api.db.dates import long_date
from cyblast.api.db.limits import FILE_LIMIT
from cyblast.api.db.writer.entries import Design, Entry
from cyblast.api.db.writer.headers import encode_header
from cyblast.api.db.writer.keys import gi_numbers, string_records
from cyblast.api.db.writer.masks import MaskWriter, mask_size
from cyblast.api.db.writer.residues import hash_codes, pack_bases
from cyblast.api.db.writer.scratch import Sorter, drain, scratch_file
from cyblast.api.errors import SequenceError
from cyblast.api.inputs.deflines import encode_text

_NO_GI = 0xFFFFFFFF
_LARGEST_ISAM = 2 * 10**9  # one more batch of ids must keep its offsets below 2**31
_BUFFER_SIZE = 1 << 18


class VolumeWriter(ExitStack):
    """Leaving it as a context closes its files; only `finish` completes them."""

    def __init__(self, stem: str, design: Design) -> None:
        """`stem` is the path of the files up to their last two letters."""
        super().__init__()
        self.count = self._letters = self._longest = 0
        self._stem, self._design = stem, design
        self._is_nucleotide = design.molecule.alphabet.is_nucleotide
        self._sequences, self._headers = self._create("sq"), self._create("hr")
        self._sequences.write(b"\0")
        self._header_starts, self._sequence_starts, self._ambiguity_starts = (self._scratch() for _ in range(3))
        self._masks = self.enter_context(MaskWriter(stem, design.algorithms)) if design.algorithms else None
        self._keys = self.enter_context(_Keys(stem, design)) if design.has_ids or design.has_hashes else None

    def fill(self, entries: Sequence[Entry]) -> int:
        """Store as many of the entries as there is room for, and return their number. An empty volume takes any one."""
        headers, residues, endings = self._encode(entries)
        stored = entries[: len(headers)]
        header_starts = list(accumulate(map(len, headers), initial=self._headers.tell()))
        parts = list(chain.from_iterable(zip(residues, endings, strict=True)))
        part_starts = list(accumulate(map(len, parts), initial=self._sequences.tell()))
        self._note_starts(header_starts[:-1], part_starts[:-1:2], part_starts[1::2])
        self._headers.writelines(headers)
        self._sequences.writelines(parts)
        if self._masks:
            self._masks.add(entry.masks for entry in stored)
        if self._keys:
            self._keys.add(stored, self.count)
        lengths = [len(entry.codes) for entry in stored]
        self.count += len(stored)
        self._letters += sum(lengths)
        self._longest = max([self._longest, *lengths])
        return len(stored)

    def finish(self, number: int, database: str, moment: time.struct_time) -> None:
        """Complete this as the volume of that number, in the database of that name, without a folder."""
        self._note_starts([self._headers.tell()], [self._sequences.tell()], [self._sequences.tell()])
        index = self._create("in")
        index.write(self._head(number, database, moment))
        for table in (self._header_starts, self._sequence_starts, self._ambiguity_starts):
            drain(table, index)
        if self._masks:
            self._masks.finish(moment)
        if self._keys:
            self._keys.finish(self.count)
        self.close()

    def _encode(self, entries: Sequence[Entry]) -> tuple[list[bytes], list[bytes], list[bytes]]:
        """The header, the residues and what follows them, for each of the entries that fit."""
        headers, residues, endings = [], [], []
        limit = self._design.largest_file
        header_size, sequence_size = self._headers.tell(), self._sequences.tell()
        masks_size = self._masks.size if self._masks else 0
        is_full = self._keys is not None and self._keys.strings.size > min(limit, _LARGEST_ISAM)
        for oid, entry in enumerate(entries, self.count):
            header = encode_header(entry.deflines, oid)
            packed, ending = pack_bases(entry.codes) if self._is_nucleotide else (entry.codes, b"\0")
            header_size += len(header)
            sequence_size += len(packed) + len(ending)
            if entry.masks:
                masks_size += mask_size(entry.masks)
            if is_full or header_size > limit or sequence_size > limit or masks_size > limit:
                if oid:
                    break
                if max(header_size, sequence_size, masks_size) >= FILE_LIMIT:
                    raise SequenceError(
                        f"the sequence '{entry.deflines[0].title:.40}' needs a file of 4 GiB or more, "
                        "with its header, ambiguous letters or masks"
                    )
            headers.append(header)
            residues.append(packed)
            endings.append(ending)
        return headers, residues, endings

    def _note_starts(self, headers: Sequence[int], sequences: Sequence[int], ambiguities: Sequence[int]) -> None:
        self._header_starts.write(_words(*headers))
        self._sequence_starts.write(_words(*sequences))
        if self._is_nucleotide:
            self._ambiguity_starts.write(_words(*ambiguities))

    def _head(self, number: int, database: str, moment: time.struct_time) -> bytes:
        design = self._design
        head = _words(design.version, design.molecule.database_type)
        if design.version == 4:
            head += _string(design.title)
        else:
            head += _words(number) + _string(design.title) + _string(f"{database}.{design.molecule.initial}db")
        date = long_date(moment)
        head += _string(date + "\0" * (-(len(head) + 4 + len(date)) % 8))  # so that the tables are aligned
        return head + _words(self.count) + self._letters.to_bytes(8, "little") + _words(self._longest)

    def _create(self, ending: str) -> BinaryIO:
        return self.enter_context(open(self._stem + ending, "wb", _BUFFER_SIZE))

    def _scratch(self) -> BinaryIO:
        return self.enter_context(scratch_file(os.path.dirname(self._stem)))


class _Keys(ExitStack):
    """The files that lead from an id, a GI, an IPG or a hash to an OID, and from an OID to its GI."""

    def __init__(self, stem: str, design: Design) -> None:
        super().__init__()
        folder = os.path.dirname(stem)
        self._stem, self._design = stem, design
        self.strings, self._gis, self._ipgs, self._hashes = (self.enter_context(Sorter(folder)) for _ in range(4))
        self._first_gis = self.enter_context(scratch_file(folder))

    def add(self, entries: Sequence[Entry], first_oid: int) -> None:
        gis = gi_numbers(entries)
        self._first_gis.write(_words(*[some[0] if some else _NO_GI for some in gis]))
        self._gis.extend([_words(gi, oid) for oid, some in enumerate(gis, first_oid) if some for gi in set(some)])
        numbered = enumerate(entries, first_oid)
        self._ipgs.extend({_words(line.ipg, oid) for oid, entry in numbered for line in entry.deflines if line.ipg})
        if self._design.version == 4:
            self.strings.extend(string_records(entries, first_oid))
        if self._design.has_hashes:
            hashes = (hash_codes(entry.codes, self._design.molecule.alphabet.is_nucleotide) for entry in entries)
            self._hashes.extend([b"%d\2%d\n" % (value, oid) for oid, value in enumerate(hashes, first_oid)])

    def finish(self, count: int) -> None:
        from cyblast.api.db.writer.isam import write_numeric_isam, write_string_isam

        with open(f"{self._stem}og", "wb") as stream:
            stream.write(_words(1, 0, 4, count, 0, 0, 0, 0))
            drain(self._first_gis, stream)
        if self.strings.count:
            write_string_isam(f"{self._stem}s", self.strings)
        if self._hashes.count:
            write_string_isam(f"{self._stem}h", self._hashes)
        if self._gis.count:
            write_numeric_isam(f"{self._stem}n", self._gis)
        if self._ipgs.count:
            write_numeric_isam(f"{self._stem}p", self._ipgs)


def _words(*numbers: int) -> bytes:
    return struct.pack(f">{len(numbers)}I", *numbers)


def _string(text: str) -> bytes:
    data = encode_text(text)
    return _words(len(data)) + data
