"""A volume as part of a database: which of its sequences and headers the aliases above it select."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from cyblast.api.db.aliases import Alias
from cyblast.api.db.headers import decode_header
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.mask_data import MaskReader
from cyblast.api.db.volumes import Volume
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import Defline

if TYPE_CHECKING:
    from cyblast.api.db.masks import Algorithm

Route = tuple[Alias, ...]  # the aliases that lead to a volume, outermost first
Listed = Callable[[Alias], list[bytes]]  # for each list of an alias, a bitmap of the OIDs of the whole database


class Part:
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

    def select(self, listed: Listed) -> None:
        """Leave out what the aliases do."""
        if self.is_subset:
            selection = reduce(or_, (self._selection(route, listed) for route in self._routes))
            self.volume.select(selection)
            self.is_empty = not selection

    def deflines(self, oid: int) -> list[Defline]:
        deflines = self.stored_deflines(oid)
        if not self.hides_deflines:
            return deflines
        return [line for line in deflines if any(_admits(route, line) for route in self._filters)] or deflines

    def mask_reader(self, algorithm: "Algorithm") -> MaskReader | None:
        from cyblast.api.db.masks import read_mask_index

        masks = read_mask_index(self.index)
        return MaskReader(masks, masks.numbers[algorithm]) if masks and algorithm in masks.numbers else None

    def stored_deflines(self, oid: int) -> list[Defline]:
        try:
            return decode_header(self.volume.header(oid), self.oids.start + oid, self.index.molecule)
        except ValueError as error:
            raise DatabaseError(f"{self.index.stem}hr is damaged: in header {oid}, {error}") from None

    def _selection(self, route: Route, listed: Listed) -> int:
        from cyblast.api.db.oid_sets import members, oid_set, oids_within

        first, count = self.oids.start, len(self.oids)
        oids = (1 << count) - 1
        for alias in route:
            start = max(0, alias.numbers.get("FIRST_OID", 1) - 1 - first)
            stop = min(count, alias.numbers.get("LAST_OID", first + count) - first)
            oids &= (1 << stop) - (1 << start) if start < stop else 0
            if alias.oids is not None:
                oids &= alias.oids
            for named in listed(alias):
                oids &= oids_within(named, self.oids)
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
