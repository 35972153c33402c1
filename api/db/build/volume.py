"""Writing one volume: sequences, headers, their index, and the files that find a sequence within it."""

import os
import struct
import time
from contextlib import ExitStack
from typing import BinaryIO

from cyblast.api.db.build.entries import Design, Entry, long_date
from cyblast.api.db.build.headers import encode_header
from cyblast.api.db.build.isam import numeric_record, string_keys, string_record, write_numeric_isam, write_string_isam
from cyblast.api.db.build.masks import MaskWriter, mask_size
from cyblast.api.db.build.residues import hash_codes, pack_bases
from cyblast.api.db.build.scratch import Sorter, drain, scratch_file
from cyblast.api.deflines import encode_text

_NO_GI = 0xFFFFFFFF
_BUFFER_SIZE = 1 << 18
_word = struct.Struct(">I").pack


class VolumeWriter(ExitStack):
    """Leaving it as a context closes its files; only `finish` completes them."""

    def __init__(self, stem: str, design: Design) -> None:
        """`stem` is the path of the files up to their last two letters."""
        super().__init__()
        self.count = self.letters = self._longest = 0
        self._stem, self._design = stem, design
        self._is_nucleotide = design.molecule.alphabet.is_nucleotide
        self._sequences, self._headers = self._create("sq"), self._create("hr")
        self._sequence_size, self._header_size = self._sequences.write(b"\0"), 0
        self._header_starts, self._sequence_starts, self._ambiguity_starts = (self._scratch() for _ in range(3))
        self._masks = self.enter_context(MaskWriter(stem, design.algorithms)) if design.algorithms else None
        self._keys = self.enter_context(_Keys(stem, design)) if design.has_ids or design.has_hashes else None

    def add(self, entry: Entry) -> bool:
        """Store the entry, unless the volume is full. An empty one takes any."""
        codes = entry.codes
        header = encode_header(entry.deflines, self.count)
        residues, ending = pack_bases(codes) if self._is_nucleotide else (codes, b"\0")
        ambiguity_start = self._sequence_size + len(residues)
        sequence_size, header_size = ambiguity_start + len(ending), self._header_size + len(header)
        if self.count and not self._has_room(entry, max(sequence_size, header_size)):
            return False
        self._note_starts(ambiguity_start)
        self._headers.write(header)
        self._sequences.write(residues)
        self._sequences.write(ending)
        self._sequence_size, self._header_size = sequence_size, header_size
        if self._masks:
            self._masks.add(entry.masks)
        if self._keys:
            self._keys.add(entry, self.count)
        self.count += 1
        self.letters += len(codes)
        self._longest = max(self._longest, len(codes))
        return True

    def finish(self, number: int, database: str, moment: time.struct_time) -> None:
        """Complete this as the volume of that number, in the database of that name, without a folder."""
        self._note_starts(self._sequence_size)
        index = self._create("in")
        index.write(self._head(number, database, moment))
        for table in (self._header_starts, self._sequence_starts, self._ambiguity_starts):
            drain(table, index)
        if self._masks:
            self._masks.finish(moment)
        if self._keys:
            self._keys.finish(self.count)
        self.close()

    def _has_room(self, entry: Entry, size: int) -> bool:
        limit = self._design.largest_file
        if self._masks and self._masks.size + mask_size(entry.masks) > limit:
            return False
        return size <= limit and not (self._keys and self._keys.strings.size > limit)

    def _note_starts(self, ambiguity_start: int) -> None:
        self._header_starts.write(_word(self._header_size))
        self._sequence_starts.write(_word(self._sequence_size))
        if self._is_nucleotide:
            self._ambiguity_starts.write(_word(ambiguity_start))

    def _head(self, number: int, database: str, moment: time.struct_time) -> bytes:
        design = self._design
        head = _word(design.version) + _word(design.molecule.database_type)
        if design.version == 4:
            head += _string(design.title)
        else:
            head += _word(number) + _string(design.title) + _string(f"{database}.{design.molecule.initial}db")
        date = long_date(moment)
        head += _string(date + "\0" * (-(len(head) + 4 + len(date)) % 8))  # so that the tables are aligned
        return head + _word(self.count) + self.letters.to_bytes(8, "little") + _word(self._longest)

    def _create(self, ending: str) -> BinaryIO:
        return self.enter_context(open(self._stem + ending, "wb", _BUFFER_SIZE))

    def _scratch(self) -> BinaryIO:
        return self.enter_context(scratch_file(os.path.dirname(self._stem)))


class _Keys(ExitStack):
    """The files that lead from an id, a GI or a hash to an OID, and from an OID to its GI."""

    def __init__(self, stem: str, design: Design) -> None:
        super().__init__()
        folder = os.path.dirname(stem)
        self._stem, self._design = stem, design
        self.strings, self._gis, self._hashes = (self.enter_context(Sorter(folder)) for _ in range(3))
        self._first_gis = self.enter_context(scratch_file(folder))

    def add(self, entry: Entry, oid: int) -> None:
        ids = [seqid for defline in entry.deflines for seqid in defline.ids]
        gis = [int(seqid.label) for seqid in ids if seqid.tag == "gi"]
        self._first_gis.write(_word(gis[0] if gis else _NO_GI))
        for gi in set(gis):
            self._gis.add(numeric_record(gi, oid))
        if self._design.version == 4:
            for key in {encode_text(key).lower() for seqid in ids for key in string_keys(seqid) if key}:
                self.strings.add(string_record(key, oid))
        if self._design.has_hashes:
            value = hash_codes(entry.codes, self._design.molecule.alphabet.is_nucleotide)
            self._hashes.add(string_record(b"%d" % value, oid))

    def finish(self, count: int) -> None:
        with open(f"{self._stem}og", "wb") as stream:
            stream.write(struct.pack(">8I", 1, 0, 4, count, 0, 0, 0, 0))
            drain(self._first_gis, stream)
        if self.strings.count:
            write_string_isam(f"{self._stem}s", self.strings)
        if self._hashes.count:
            write_string_isam(f"{self._stem}h", self._hashes)
        if self._gis.count:
            write_numeric_isam(f"{self._stem}n", self._gis)


def _string(text: str) -> bytes:
    data = encode_text(text)
    return _word(len(data)) + data
