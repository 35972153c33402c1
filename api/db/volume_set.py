"""A BLAST database: its volumes in order, the subset that its aliases select, and its size."""

import os
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_

from cyblast.api.db.aliases import Alias
from cyblast.api.db.headers import decode_header
from cyblast.api.db.index import VolumeIndex, moment, read_index
from cyblast.api.db.mask_data import MaskReader
from cyblast.api.db.masks import Algorithm, number_algorithms, read_mask_index
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.deflines import Defline
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.molecules import Molecule
from cyblast.core.options import DatabaseSize, Release

Route = tuple[Alias, ...]  # the aliases that lead to a volume, outermost first


class VolumeSet:
    """Sets of OIDs are integers here, with a bit for each sequence."""

    def __init__(self, root: Alias, molecule: Molecule) -> None:
        self.root, self.molecule = root, molecule
        routes = defaultdict(list)
        for path, route in root.routes():
            routes[path].append(route)
        # The order decides ties between hits. BLAST+ goes by file name, whatever the order they were named in.
        paths = sorted(routes, key=lambda path: (os.fsencode(os.path.basename(path)), os.fsencode(path)))
        self.indexes = {path: read_index(path, molecule) for path in paths}
        self._parts: list[_Part] = []
        first_oid = 0
        for path, index in self.indexes.items():
            self._parts.append(_Part(index, first_oid, routes[path]))
            first_oid += index.sequences
        self.source = VolumeSeqSrc(part.volume for part in self._parts)
        self.is_empty = all(part.is_empty for part in self._parts)
        self.title = self._title(root)
        self.mask: Algorithm | None = None

    @property
    def date(self) -> str:
        return max((index.date for index in self.indexes.values()), key=moment)

    def deflines(self, oid: int) -> list[Defline]:
        number, local_oid = self.source.locate(oid)
        return self._parts[number].deflines(local_oid)

    def mask_algorithms(self) -> dict[int, Algorithm]:
        """The kinds of mask that any volume stores, by number."""
        return number_algorithms(filter(None, map(read_mask_index, self.indexes.values())))

    def with_masks(self, algorithm: Algorithm, warn: Warn) -> "VolumeSet":
        """The same database, with a source that gives these masks with its sequences."""
        masked = VolumeSet(self.root, self.molecule)
        masked.mask = algorithm
        for part in masked._parts:
            masks = read_mask_index(part.index)
            if masks and algorithm in masks.numbers:
                part.volume.load_masks(MaskReader(masks, masks.numbers[algorithm]))
            elif not part.is_empty:
                warn(f"The volume of {part.index.stem}in does not store the chosen mask, and is searched without it")
        return masked

    def size(self, release: Release) -> DatabaseSize:
        """As reports print it."""
        if _needs_recount(self.root, release):
            return self.recount()
        return DatabaseSize(
            self._total(self.root, "LENGTH", lambda index: index.letters),
            self._total(self.root, "NSEQ", lambda index: index.sequences),
        )

    def recount(self) -> DatabaseSize:
        letters, sequences, shortest = zip(*(part.volume.tally() for part in self._parts), strict=True)
        size = DatabaseSize(sum(letters), sum(sequences))
        return size._replace(shortest=min(filter(None, shortest), default=size.shortest))

    def for_statistics(self, size: DatabaseSize) -> DatabaseSize:
        """A size, as far as the aliases do not dictate another."""
        return size._replace(
            letters=self._total(self.root, "STATS_TOTLEN") or size.letters,
            sequences=self._total(self.root, "STATS_NSEQ") or size.sequences,
        )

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
        self.volume = volume = Volume(index)
        self._first_oid = first_oid
        self._routes = [[alias for alias in route if _filters_deflines(alias)] for route in routes]
        self.is_empty = not volume.oid_count
        if all(any(map(_selects_oids, route)) for route in routes):
            selection = reduce(or_, map(self._selection, routes))
            volume.select(selection)
            self.is_empty = not selection

    def deflines(self, oid: int) -> list[Defline]:
        deflines = self._stored_deflines(oid)
        if not all(self._routes):
            return deflines
        return [line for line in deflines if any(_admits(route, line) for route in self._routes)] or deflines

    def _stored_deflines(self, oid: int) -> list[Defline]:
        try:
            return decode_header(self.volume.header(oid), self._first_oid + oid, self.index.molecule)
        except ValueError as error:
            raise DatabaseError(f"{self.volume.header_path} is damaged: in header {oid}, {error}") from None

    def _selection(self, route: Route) -> int:
        count = self.volume.oid_count
        oids = (1 << count) - 1
        for alias in route:
            start = max(0, alias.numbers.get("FIRST_OID", 1) - 1 - self._first_oid)
            stop = min(count, alias.numbers.get("LAST_OID", self._first_oid + count) - self._first_oid)
            oids &= (1 << stop) - (1 << start) if start < stop else 0
            if alias.oids is not None:
                oids &= alias.oids
        # Reading every header is slow, and an OIDLIST already stands for the MEMB_BIT beside it.
        if any(alias.lists or (_filters_deflines(alias) and alias.oids is None) for alias in route):
            return self._admitted(oids, route)
        return oids

    def _admitted(self, oids: int, route: Route) -> int:
        """Those of the OIDs that have a defline which the route admits."""
        digits = [
            "1" if digit == "1" and any(_admits(route, line) for line in self._stored_deflines(oid)) else "0"
            for oid, digit in enumerate(reversed(f"{oids:b}"))
        ]
        return int("".join(reversed(digits)), 2)


def _filters_deflines(alias: Alias) -> bool:
    return bool(alias.lists or alias.numbers.get("MEMB_BIT"))


def _selects_oids(alias: Alias) -> bool:
    has_range = "FIRST_OID" in alias.numbers or "LAST_OID" in alias.numbers
    return has_range or alias.oids is not None or _filters_deflines(alias)


def _admits(route: Sequence[Alias], defline: Defline) -> bool:
    return all(alias.admits(defline) for alias in route)
