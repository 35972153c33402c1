"""Writing a whole database: its volumes, what joins them, and putting it in the place of the old one."""

import os
import time
from collections.abc import Iterable, Mapping
from contextlib import ExitStack
from itertools import pairwise

from cyblast.api.db.alias_file import alias_text
from cyblast.api.db.dates import long_date
from cyblast.api.db.limits import MOST_SEQUENCES, MOST_VOLUMES
from cyblast.api.db.summary import Summary
from cyblast.api.db.writer.catalogue import Catalogue
from cyblast.api.db.writer.entries import Design, Entry
from cyblast.api.db.writer.keys import identities
from cyblast.api.db.writer.scratch import Sorter
from cyblast.api.db.writer.staging import Staging
from cyblast.api.db.writer.volume import VolumeWriter
from cyblast.api.errors import OptionError, SequenceError, Warn
from cyblast.api.inputs.deflines import decode_text

_WHOLE = "database"  # the part that the files belong to which are not of one volume
_SHOWN_DUPLICATES = 3
_BATCH_ENTRIES, _BATCH_LETTERS = 256, 1 << 20


class DatabaseWriter(ExitStack):
    """A context in which entries are added. Nothing outside its hidden folder changes until `finish`."""

    def __init__(self, name: str, design: Design, warn: Warn) -> None:
        super().__init__()
        self.count = self.letters = self._stored_letters = 0
        self._batch: list[Entry] = []  # not yet stored, since Python handles many at once faster
        self._name, self._design, self._warn = name, design, warn
        self._moment = time.localtime()
        self._counts: list[int] = []  # of the volumes that are complete
        self._staging = Staging(name, design.molecule)
        with ExitStack() as opened:
            opened.callback(self._staging.close)
            self._ids = opened.enter_context(Sorter(self._staging.folder))
            self._catalogue = (
                opened.enter_context(Catalogue(self._stem(_WHOLE), design)) if design.version == 5 else None
            )
            self._volume = VolumeWriter(self._stem("0"), design)
            opened.callback(lambda: self._volume.close())
            self.push(opened.pop_all())

    def path(self, extension: str) -> str:
        """Where to write a file such as ".rps" that is to be installed with the volume at hand."""
        return self._staging.path(str(len(self._counts)), extension)

    def begin_volume(self) -> None:
        """Put the entries that follow into a new volume."""
        self._store_batch()
        self._next_volume()

    def add(self, entry: Entry) -> None:
        self._batch.append(entry)
        self.count += 1
        self.letters += len(entry.codes)
        if len(self._batch) >= _BATCH_ENTRIES or self.letters - self._stored_letters >= _BATCH_LETTERS:
            self._store_batch()

    def finish(self) -> None:
        """Complete the database, and let it replace any other of its name and molecule."""
        self._store_batch()
        self._finish_volume()
        self._warn_of_duplicates(self._ids)
        paths = numbered_names(self._name, len(self._counts)) if len(self._counts) > 1 else [self._name]
        names = {str(number): path for number, path in enumerate(paths)}
        volumes = dict(zip(map(os.path.basename, paths), self._counts, strict=True))
        names[_WHOLE] = self._name
        if len(volumes) > 1:
            self._write_alias(volumes)
        if self._catalogue:
            taxids = self._catalogue.finish(volumes)
            if self._design.has_summary:
                self._write_summary(names, taxids)
        self._staging.replace_database(names)

    def _stem(self, part: str) -> str:
        return self._staging.path(part, f".{self._design.molecule.initial}")

    def _store_batch(self) -> None:
        entries, self._batch, self._stored_letters = self._batch, [], self.letters
        if self.count > MOST_SEQUENCES:
            raise SequenceError(f"a database may have up to {MOST_SEQUENCES:,} sequences")
        if self._catalogue:
            self._catalogue.add(entries)
        if self._design.has_ids:
            self._ids.extend(identities(entries))
        while entries := entries[self._volume.fill(entries) :]:
            self._next_volume()

    def _next_volume(self) -> None:
        self._finish_volume()
        if len(self._counts) >= MOST_VOLUMES:
            raise OptionError(f"a database may have up to {MOST_VOLUMES:,} volumes; make them larger")
        self._volume = VolumeWriter(self._stem(str(len(self._counts))), self._design)

    def _finish_volume(self) -> None:
        self._volume.finish(len(self._counts), os.path.basename(self._name), self._moment)
        self._counts.append(self._volume.count)

    def _warn_of_duplicates(self, ids: Iterable[bytes]) -> None:
        count, shown = 0, dict[str, None]()
        for previous, text in pairwise(ids):
            if text == previous:
                count += 1
                if len(shown) < _SHOWN_DUPLICATES:
                    shown[decode_text(text)] = None
        if count:
            self._warn(
                f"Duplicate seq_ids are found, if case is ignored: {count} in all, such as {', '.join(shown)}. "
                "Every sequence was kept, but NCBI's programs may report one in the place of another."
            )

    def _write_alias(self, volumes: Iterable[str]) -> None:
        names = " ".join(name if name.split() == [name] else f'"{name}"' for name in volumes)
        text = alias_text(f": {long_date(self._moment)}", {"TITLE": self._design.title, "DBLIST": names})
        self._staging.write(_WHOLE, f".{self._design.molecule.initial}al", text)

    def _write_summary(self, names: Mapping[str, str], taxids: int) -> None:
        sizes = {}
        for file in os.scandir(self._staging.folder):
            part, extension = os.path.splitext(file.name)
            sizes[os.path.basename(names[part]) + extension] = file.stat().st_size
        design = self._design
        summary = Summary(
            name=self._name,
            molecule=design.molecule,
            version=design.version,
            title=design.title,
            letters=self.letters,
            sequences=self.count,
            moment=self._moment[:5],
            volumes=len(self._counts),
            taxids=taxids,
            sizes=sizes,
        )
        self._staging.write(_WHOLE, f".{design.molecule.initial}js", summary.as_json().encode())


def numbered_names(name: str, count: int) -> list[str]:
    """The names of volumes. All numbers have the same width, since readers order volumes by their names."""
    width = max(2, len(str(count - 1)))
    return [f"{name}.{number:0{width}}" for number in range(count)]
