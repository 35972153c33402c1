"""Finding entries by id, GI, IPG or taxid: in a database's indexes, and by reading the headers where it has none."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from collections.abc import Set as AbstractSet
from functools import cached_property
from itertools import chain
from typing import NamedTuple

from cyblast.api.db.id_query import NO_FIT, IdQuery, could_be_key, names_of, readings
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.isam import NumberIndex, TextIndex
from cyblast.api.db.limits import LONGEST_KEY
from cyblast.api.db.lists import EntryList, IdList, NumberList
from cyblast.api.db.oid_sets import new_bitmap, oid_set
from cyblast.api.db.shared_index import SharedIndex
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import ORDINAL_DATABASE, Defline, encode_text

Deflines = Callable[[int], Sequence[Defline]]

_NUMBER_FILES = {"gi": "n", "ipg": "p"}  # the second letter of their extensions
_ORDINAL = re.compile(rf"{ORDINAL_DATABASE}:(\d{{1,10}})", re.ASCII)
_SEARCHES_BEFORE_TABLE = 16  # making a table of all ids costs about as much as so many searches through the headers


class Stretch(NamedTuple):
    """A volume, or sequences in memory."""

    oids: range
    volume: VolumeIndex | None = None
    # Those of its own OIDs whose headers have a word in them, which is given in lower case.
    mentioning: Callable[[bytes], list[int]] | None = None


class Lookup:
    """Reads no file before it is needed. Any number of threads may share it."""

    def __init__(self, stretches: Sequence[Stretch], deflines: Deflines) -> None:
        self._stretches = [stretch for stretch in stretches if stretch.oids]
        self._deflines = deflines
        self._count = stretches[-1].oids.stop
        self._number_indexes: dict[tuple[int, str], NumberIndex] = {}  # by first OID and kind
        self._scans: dict[int, _Scan] = {}  # by first OID

    def find(self, text: str) -> list[int]:
        """The entries of an id, in the order of the indexes."""
        return next(filter(None, map(self._find, readings(text))), [])

    def numbered(self, kind: str, numbers: AbstractSet[int]) -> Iterator[int]:
        """The entries of GIs or IPGs."""
        listed = NumberList(kind, numbers)
        for stretch in self._stretches:
            if index := self._number_index(stretch, kind):
                yield from index.oids(numbers)
            elif self._lacks_index(stretch, kind):
                yield from self._admitted(stretch.oids, listed)

    def has_numbers(self, kind: str) -> bool:
        """Whether any entry may have a GI, or an IPG."""
        return any(self._number_index(each, kind) or self._lacks_index(each, kind) for each in self._stretches)

    def select(self, listed: EntryList) -> int:
        """The set of the entries that have a header which the list admits."""
        if isinstance(listed, IdList):
            named: Iterable[int] = chain.from_iterable(map(self._find, listed.queries))
        elif listed.kind == "taxid":
            return self._select_taxids(listed)
        else:
            named = self.numbered(listed.kind, listed.numbers)
        if not listed.negative:
            return oid_set(named, self._count)
        barred = (oid for oid in named if not any(map(listed.admits, self._deflines(oid))))
        return (1 << self._count) - 1 ^ oid_set(barred, self._count)

    def taxids(self) -> set[int]:
        """All that occur, with 0 for entries that have none."""
        indexes, unindexed = self._shared_by(lambda index: index.has_taxids and index.is_whole)
        headers = (line for stretch in unindexed for oid in stretch.oids for line in self._deflines(oid))
        return set(chain(*(index.taxids() for index in indexes), chain.from_iterable(line.taxids for line in headers)))

    def index_path(self, kind: str, oid: int) -> str:
        """The file that is asked for the GI, IPG or taxid of a sequence."""
        volume = next(stretch.volume for stretch in self._stretches if oid in stretch.oids)
        assert volume is not None
        return f"{volume.shared.stem}tf" if kind == "taxid" else f"{volume.stem}{_NUMBER_FILES[kind]}d"

    def _select_taxids(self, listed: NumberList) -> int:
        indexes, unindexed = self._shared_by(lambda index: index.has_taxids)
        bitmap = new_bitmap(self._count)
        for index in indexes:
            index.mark_taxids(set(index.taxids()) - listed.numbers if listed.negative else listed.numbers, bitmap)
        scanned = self._admitted(chain.from_iterable(stretch.oids for stretch in unindexed), listed)
        return int.from_bytes(bitmap, "little") | oid_set(scanned, self._count)

    def _admitted(self, oids: Iterable[int], listed: EntryList) -> Iterator[int]:
        return (oid for oid in oids if any(map(listed.admits, self._deflines(oid))))

    def _find(self, query: IdQuery) -> list[int]:
        if ordinal := _ORDINAL.fullmatch(query.name):
            return [oid for oid in [int(ordinal[1])] if oid < self._count]
        fits: dict[int, int] = {}
        for path, key, oids in self._candidates(query):
            for oid in oids:
                deflines = self._deflines(oid)
                fits[oid] = max(map(query.fit, deflines))
                if path and fits[oid] == NO_FIT and not any(could_be_key(key, line) for line in deflines):
                    raise DatabaseError(f"{path} does not match the headers: sequence {oid} has no id '{key}'")
        best = max(fits.values(), default=NO_FIT)
        return [oid for oid, fit in fits.items() if fit == best != NO_FIT]

    def _candidates(self, query: IdQuery) -> Iterator[tuple[str, str, Iterable[int]]]:
        """An index file, if any, a key, and the OIDs that are listed under it there."""
        if query.seqid.tag == "gi":
            for stretch in self._stretches:
                if index := self._number_index(stretch, "gi"):
                    yield index.path, query.name, index.oids({int(query.seqid.label)})
                elif self._begins_with_number(stretch, "gi"):
                    yield "", query.name, self._scan(stretch).candidates(query)[1]
        is_long = len(encode_text(query.name)) > LONGEST_KEY
        for finder in [self._full_scan] if is_long else self._finders:
            yield finder.path, *finder.candidates(query)

    @cached_property
    def _finders(self) -> list["TextIndex | SharedIndex | _Scan"]:
        indexes, unindexed = self._shared_by(lambda index: index.has_ids)
        return [*indexes, *(self._text_index(stretch) or self._scan(stretch) for stretch in unindexed)]

    @cached_property
    def _full_scan(self) -> "_Scan":
        return _Scan(Stretch(range(self._count)), self._deflines)

    @cached_property
    def _shared(self) -> dict[range, SharedIndex]:
        """By the OIDs of each volume that one serves."""
        opened: dict[str, SharedIndex] = {}
        serving = {}
        for oids, volume, _ in self._stretches:
            if volume and "db" in volume.shared:
                index = opened[volume.shared.stem] = opened.get(volume.shared.stem) or SharedIndex(volume.shared)
                if index.add(volume, oids.start):
                    serving[oids] = index
        return serving

    def _shared_by(self, is_useful: Callable[[SharedIndex], bool]) -> tuple[list[SharedIndex], list[Stretch]]:
        """The shared indexes that are of use, and the volumes that they leave."""
        useful = dict.fromkeys(filter(is_useful, dict.fromkeys(self._shared.values())))
        return list(useful), [stretch for stretch in self._stretches if self._shared.get(stretch.oids) not in useful]

    def _lacks_index(self, stretch: Stretch, kind: str) -> bool:
        """Whether a volume without an index of GIs or IPGs may yet have some, to be found by reading its headers."""
        shared = self._shared.get(stretch.oids)
        has_id_index = (shared and shared.has_ids) or (stretch.volume and "si" in stretch.volume.files)
        if has_id_index:
            return self._begins_with_number(stretch, kind)
        return self._deflines(stretch.oids.start)[0].is_parsed

    def _begins_with_number(self, stretch: Stretch, kind: str) -> bool:
        """Whether its first entry has a GI, or an IPG. If the volume has no index of those, it has lost it."""
        return any(getattr(line, kind) > 0 for line in self._deflines(stretch.oids.start))

    def _scan(self, stretch: Stretch) -> "_Scan":
        first = stretch.oids.start
        return self._scans.get(first) or self._scans.setdefault(first, _Scan(stretch, self._deflines))

    def _text_index(self, stretch: Stretch) -> TextIndex | None:
        if not stretch.volume or "si" not in (files := stretch.volume.files):
            return None
        return TextIndex(files["si"], files["sd"], stretch.oids)

    def _number_index(self, stretch: Stretch, kind: str) -> NumberIndex | None:
        key, letter = (stretch.oids.start, kind), _NUMBER_FILES[kind]
        if key not in self._number_indexes and stretch.volume and f"{letter}i" in (files := stretch.volume.files):
            self._number_indexes[key] = NumberIndex(files[f"{letter}i"], files[f"{letter}d"], stretch.oids)
        return self._number_indexes.get(key)


class _Scan:
    """Finds the first few ids by searching the bytes of the headers, and then makes a table of all."""

    path = ""

    def __init__(self, stretch: Stretch, deflines: Deflines) -> None:
        self._stretch, self._deflines = stretch, deflines
        is_plain = stretch.mentioning and not deflines(stretch.oids.start)[0].is_parsed
        self._searches_left = _SEARCHES_BEFORE_TABLE if is_plain else 0

    def candidates(self, query: IdQuery) -> tuple[str, list[int]]:
        oids, _, mentioning = self._stretch
        if mentioning and self._searches_left > 0:
            self._searches_left -= 1
            words = {encode_text(word).lower() for word in (query.text, query.name)}
            found = {oids[oid] for word in words for oid in mentioning(word)}
        else:
            found = {oid for spelling in query.spellings() for oid in self._table.get(spelling, ())}
        return query.text, sorted(found)

    @cached_property
    def _table(self) -> dict[str, list[int]]:
        table = defaultdict(list)
        for oid in self._stretch.oids:
            for name in {name.upper() for line in self._deflines(oid) for name in names_of(line)}:
                table[name].append(oid)
        return table
