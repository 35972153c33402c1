"""A BLAST database: its volumes in order, the subset that its aliases select, and its size."""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property, partial, reduce
from itertools import accumulate
from operator import or_
from typing import TYPE_CHECKING

from cyblast.api.db.aliases import Alias
from cyblast.api.db.headers import decode_header
from cyblast.api.db.index import VolumeIndex, moment, read_index
from cyblast.api.db.mask_data import MaskReader
from cyblast.api.db.masks import Algorithm, number_algorithms, read_mask_index
from cyblast.api.db.oid_sets import members, oid_set
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.options import DatabaseSize, Release

if TYPE_CHECKING:
    from cyblast.api.db.lookup import Lookup

Route = tuple[Alias, ...]  # the aliases that lead to a volume, outermost first


class VolumeSet:
    def __init__(self, root: Alias, molecule: Molecule) -> None:
        self.root, self.molecule = root, molecule
        routes = defaultdict(list)
        for path, route in root.routes():
            routes[path].append(route)
        # The order decides ties between hits. BLAST+ goes by file name, whatever the order they were named in.
        paths = sorted(routes, key=lambda path: (os.fsencode(os.path.basename(path)), os.fsencode(path)))
        self.indexes = {path: read_index(path, molecule) for path in paths}
        self.first_oids = list(accumulate((index.sequences for index in self.indexes.values()), initial=0))[:-1]
        self._parts = list(map(_Part, self.indexes.values(), self.first_oids, map(routes.__getitem__, paths)))
        self.source = VolumeSeqSrc(part.volume for part in self._parts)
        self._masked: dict[Algorithm, VolumeSet] = {}
        selections: dict[tuple[str, ...], list[int]] = {}
        for part in self._parts:
            part.select(partial(self._listed, selections))
        self.is_subset = any(part.is_subset for part in self._parts)
        self.hides_deflines = any(part.hides_deflines for part in self._parts)
        self.is_empty = all(part.is_empty for part in self._parts)
        self.title = self._title(root)
        self.mask: Algorithm | None = None

    @property
    def date(self) -> str:
        return max((index.date for index in self.indexes.values()), key=moment)

    @cached_property
    def lookup(self) -> "Lookup":
        """Over all entries, whatever the aliases select."""
        from cyblast.api.db.lookup import Lookup, Stretch

        stretches = [Stretch(part.oids, part.index, part.volume.mentioning) for part in self._parts]
        # It must not refer back to this object, or the files would stay open until a garbage collection.
        return Lookup(stretches, partial(_stored_deflines, self.source, self._parts))

    @cached_property
    def tally(self) -> tuple[int, int, int, int]:
        return self.source.tally(self.first_oids)

    def deflines(self, oid: int) -> list[Defline]:
        number, local_oid = self.source.locate(oid)
        return self._parts[number].deflines(local_oid)

    def mask_algorithms(self) -> dict[int, Algorithm]:
        """The kinds of mask that any volume stores, by number."""
        return number_algorithms(filter(None, map(read_mask_index, self.indexes.values())))

    def mask_reader(self, algorithm: Algorithm, *, merged: bool) -> Callable[[int], list[tuple[int, int]]]:
        """What gives the masks of an OID. A volume that does not store this kind has none."""
        readers = [part.mask_reader(algorithm) for part in self._parts]

        def masks(oid: int) -> list[tuple[int, int]]:
            number, local_oid = self.source.locate(oid)
            reader = readers[number]
            return reader.ranges(local_oid, self.source.length(oid), merged) if reader else []

        return masks

    def with_masks(self, algorithm: Algorithm, warn: Warn) -> "VolumeSet":
        """The same database, with a source that gives these masks with its sequences."""
        if algorithm in self._masked:
            return self._masked[algorithm]
        masked = VolumeSet(self.root, self.molecule)
        masked.mask = algorithm
        for part in masked._parts:
            if reader := part.mask_reader(algorithm):
                part.volume.load_masks(reader)
            elif not part.is_empty:
                warn(f"The volume of {part.index.stem}in does not store the chosen mask, and is searched without it")
        return self._masked.setdefault(algorithm, masked)

    def size(self, release: Release) -> DatabaseSize:
        """As reports print it."""
        if self.is_recounted(release):
            return self.recount()
        return DatabaseSize(
            self._total(self.root, "LENGTH", lambda index: index.letters),
            self._total(self.root, "NSEQ", lambda index: index.sequences),
        )

    def recount(self) -> DatabaseSize:
        return tallied_size(self.tally)

    def is_recounted(self, release: Release) -> bool:
        return _needs_recount(self.root, release)

    def for_statistics(self, size: DatabaseSize) -> DatabaseSize:
        """A size, as far as the aliases do not dictate another."""
        return size._replace(
            letters=self._total(self.root, "STATS_TOTLEN") or size.letters,
            sequences=self._total(self.root, "STATS_NSEQ") or size.sequences,
        )

    def _listed(self, known: dict[tuple[str, ...], list[int]], alias: Alias) -> list[int]:
        """The entries that each list of an alias names."""
        if alias.files not in known:
            known[alias.files] = [self.lookup.select(listed) for listed in alias.lists]
        return known[alias.files]

    def _title(self, alias: Alias) -> str:
        return alias.title or "; ".join(
            [*map(self._title, alias.aliases), *(self.indexes[path].title for path in alias.volumes)]
        )

    def _total(self, alias: Alias, key: str, count: Callable[[VolumeIndex], int] = lambda _: 0) -> int:
        """The number that an alias states, or else the sum over all that it joins."""
        if key in alias.numbers:
            return alias.numbers[key]
        in_volumes = sum(count(self.indexes[path]) for path in alias.volumes)
        return in_volumes + sum(self._total(member, key, count) for member in alias.aliases)


def tallied_size(tally: tuple[int, int, int, int]) -> DatabaseSize:
    letters, sequences, shortest, _ = tally
    return DatabaseSize(letters, sequences, shortest) if shortest else DatabaseSize(letters, sequences)


def _stored_deflines(source: VolumeSeqSrc, parts: list["_Part"], oid: int) -> list[Defline]:
    number, local_oid = source.locate(oid)
    return parts[number].stored_deflines(local_oid)


def _needs_recount(alias: Alias, release: Release) -> bool:
    if "NSEQ" in alias.numbers and "LENGTH" in alias.numbers:
        return False
    if alias.lists or (alias.oids is not None and release.recounts_oid_lists):
        return True
    return any(_needs_recount(member, release) for member in alias.aliases)


class _Part:
    """A volume in its place. Filters along one route to it intersect; different routes unite."""

    def __init__(self, index: VolumeIndex, first_oid: int, routes: list[Route]) -> None:
        self.index = index
        self.volume = Volume(index)
        self.oids = range(first_oid, first_oid + index.sequences)
        self._routes = routes
        self._filters = [[alias for alias in route if _filters_deflines(alias)] for route in routes]
        self.hides_deflines = all(self._filters)
        self.is_subset = all(any(map(_selects_oids, route)) for route in routes)
        self.is_empty = not self.oids

    def select(self, listed: Callable[[Alias], list[int]]) -> None:
        """Leave out what the aliases do. `listed` gives sets of the OIDs of the whole database."""
        if self.is_subset:
            selection = reduce(or_, (self._selection(route, listed) for route in self._routes))
            self.volume.select(selection)
            self.is_empty = not selection

    def deflines(self, oid: int) -> list[Defline]:
        deflines = self.stored_deflines(oid)
        if not self.hides_deflines:
            return deflines
        return [line for line in deflines if any(_admits(route, line) for route in self._filters)] or deflines

    def mask_reader(self, algorithm: Algorithm) -> MaskReader | None:
        masks = read_mask_index(self.index)
        return MaskReader(masks, masks.numbers[algorithm]) if masks and algorithm in masks.numbers else None

    def stored_deflines(self, oid: int) -> list[Defline]:
        try:
            return decode_header(self.volume.header(oid), self.oids.start + oid, self.index.molecule)
        except ValueError as error:
            raise DatabaseError(f"{self.volume.header_path} is damaged: in header {oid}, {error}") from None

    def _selection(self, route: Route, listed: Callable[[Alias], list[int]]) -> int:
        first, count = self.oids.start, len(self.oids)
        oids = (1 << count) - 1
        for alias in route:
            start = max(0, alias.numbers.get("FIRST_OID", 1) - 1 - first)
            stop = min(count, alias.numbers.get("LAST_OID", first + count) - first)
            oids &= (1 << stop) - (1 << start) if start < stop else 0
            if alias.oids is not None:
                oids &= alias.oids
            for named in listed(alias):
                oids &= named >> first
        if not _needs_headers(route):
            return oids
        return oid_set(
            (oid for oid in members(oids) if any(_admits(route, line) for line in self.stored_deflines(oid))), count
        )


def _needs_headers(route: Route) -> bool:
    """Reading them is slow. But one header must pass all filters, and only an OIDLIST can stand for a MEMB_BIT."""
    with_bit = [alias for alias in route if alias.numbers.get("MEMB_BIT")]
    lists = sum(len(alias.lists) for alias in route)
    return lists + bool(with_bit) > 1 or any(alias.oids is None for alias in with_bit)


def _filters_deflines(alias: Alias) -> bool:
    return bool(alias.lists or alias.numbers.get("MEMB_BIT"))


def _selects_oids(alias: Alias) -> bool:
    has_range = "FIRST_OID" in alias.numbers or "LAST_OID" in alias.numbers
    return has_range or alias.oids is not None or _filters_deflines(alias)


def _admits(route: Sequence[Alias], defline: Defline) -> bool:
    return all(alias.admits(defline) for alias in route)
