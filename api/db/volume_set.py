"""A BLAST database: its volumes in order, the subset that its aliases select, and its size."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property, partial
from itertools import accumulate
from typing import TYPE_CHECKING

from cyblast.api.db.aliases import Alias
from cyblast.api.db.companions import open_volumes
from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.index import VolumeIndex
from cyblast.api.db.limits import LONGEST_TITLE, MOST_LETTERS, MOST_ROUTES, MOST_VOLUMES
from cyblast.api.db.parts import Part, Route
from cyblast.api.db.volumes import VolumeSeqSrc
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import Molecule
from cyblast.core.options import DatabaseSize, Release

if TYPE_CHECKING:
    from cyblast.api.db.lookup import Lookup
    from cyblast.api.db.masks import Algorithm


class VolumeSet:
    """All its files are open from the start, so they may be replaced meanwhile.

    `opened` has its volumes, if another VolumeSet has opened them already.
    """

    def __init__(self, root: Alias, molecule: Molecule, opened: Mapping[str, VolumeIndex] | None = None) -> None:
        self.root, self.molecule = root, molecule
        routes = _routes(root)
        self.indexes = {path: opened[path] for path in routes} if opened else _open(root, list(routes), molecule)
        self.first_oids = list(accumulate((index.sequences for index in self.indexes.values()), initial=0))[:-1]
        self._parts = list(map(Part, self.indexes.values(), self.first_oids, routes.values()))
        self.source = VolumeSeqSrc(part.volume for part in self._parts)
        self._masked: dict[Algorithm, VolumeSet] = {}
        selections: dict[tuple[str, ...], list[bytes]] = {}
        for part in self._parts:
            part.select(partial(self._listed, selections))
        self.is_subset = any(part.is_subset for part in self._parts)
        self.hides_deflines = any(part.hides_deflines for part in self._parts)
        self.is_empty = all(part.is_empty for part in self._parts)
        self.title = self._title()
        self.mask: Algorithm | None = None

    @property
    def date(self) -> str:
        """The latest of its volumes."""
        first, *others = dict.fromkeys(index.date for index in self.indexes.values())
        if not others:
            return first
        from cyblast.api.db.dates import moment_of

        return max(first, *others, key=moment_of)

    @cached_property
    def lookup(self) -> Lookup:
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

    def require_unchanged(self, oid: int | None = None) -> None:
        """Raises DatabaseError if a file has been truncated or written to; given an OID, only one of its volume."""
        for file in self._files if oid is None else self._parts[self.source.locate(oid)[0]].index.files.values():
            file.require_unchanged()

    def mask_algorithms(self) -> dict[int, Algorithm]:
        """The kinds of mask that any volume stores, by number."""
        from cyblast.api.db.masks import number_algorithms, read_mask_index

        return number_algorithms(filter(None, map(read_mask_index, self.indexes.values())))

    def mask_reader(self, algorithm: Algorithm, *, merged: bool) -> Callable[[int], list[tuple[int, int]]]:
        """What gives the masks of an OID. A volume that does not store this kind has none."""
        readers = [part.mask_reader(algorithm) for part in self._parts]

        def masks(oid: int) -> list[tuple[int, int]]:
            number, local_oid = self.source.locate(oid)
            reader = readers[number]
            return reader.ranges(local_oid, self.source.length(oid), merged) if reader else []

        return masks

    def with_masks(self, algorithm: Algorithm, warn: Warn) -> VolumeSet:
        """The same database, with a source that gives these masks with its sequences."""
        if algorithm in self._masked:
            return self._masked[algorithm]
        masked = VolumeSet(self.root, self.molecule, self.indexes)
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
        letters = self._total(self.root, "LENGTH", lambda index: index.letters)
        if not letters and not self.is_empty and any(index.letters for index in self.indexes.values()):
            raise DatabaseError(f"{_name(self.root)} has a LENGTH of 0, which would make every E-value 0")
        return DatabaseSize(letters, self._total(self.root, "NSEQ", lambda index: index.sequences))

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

    @cached_property
    def _files(self) -> set[DatabaseFile]:
        groups = (files for index in self.indexes.values() for files in (index.files, index.shared, index.profiles))
        return {file for files in groups for file in files.values()}

    def _listed(self, known: dict[tuple[str, ...], list[bytes]], alias: Alias) -> list[bytes]:
        """The entries that each list of an alias names."""
        from cyblast.api.db.oid_sets import as_bitmap

        if alias.files not in known:
            count = self.source.oid_count
            known[alias.files] = [as_bitmap(self.lookup.select(listed), count) for listed in alias.lists]
        return known[alias.files]

    def _title(self) -> str:
        titles = list(self._titles(self.root))
        if sum(map(len, titles)) > LONGEST_TITLE:
            raise DatabaseError(f"{_name(self.root)} has a title of more than {LONGEST_TITLE:,} characters")
        return "; ".join(titles)

    def _titles(self, alias: Alias) -> Iterator[str]:
        if alias.title:
            yield alias.title
            return
        for member in alias.aliases:
            yield from self._titles(member)
        yield from (self.indexes[path].title for path in alias.volumes)

    def _total(self, alias: Alias, key: str, count: Callable[[VolumeIndex], int] = lambda _: 0) -> int:
        """The number that an alias states, or else the sum over all that it joins."""
        if key in alias.numbers:
            return alias.numbers[key]
        in_volumes = sum(count(self.indexes[path]) for path in alias.volumes)
        if (total := in_volumes + sum(self._total(member, key, count) for member in alias.aliases)) > MOST_LETTERS:
            raise DatabaseError(f"{_name(alias)} has a {key} of more than {MOST_LETTERS:,}")
        return total


def tallied_size(tally: tuple[int, int, int, int]) -> DatabaseSize:
    letters, sequences, shortest, _ = tally
    return DatabaseSize(letters, sequences, shortest) if shortest else DatabaseSize(letters, sequences)


def _routes(root: Alias) -> dict[str, list[Route]]:
    """To each volume. Their order decides ties between hits: BLAST+ goes by file name, however they were listed."""
    routes = defaultdict(list)
    for path, route in root.routes():
        routes[path].append(route)
        if len(routes[path]) > MOST_ROUTES:
            raise DatabaseError(f"{_name(root)} reaches the volume {path} in more than {MOST_ROUTES:,} ways")
    if len(routes) > MOST_VOLUMES:
        raise DatabaseError(f"{_name(root)} has more than {MOST_VOLUMES:,} volumes")
    paths = sorted(routes, key=lambda path: (os.fsencode(os.path.basename(path)), os.fsencode(path)))
    return {path: routes[path] for path in paths}


def _open(root: Alias, paths: list[str], molecule: Molecule) -> dict[str, VolumeIndex]:
    """The volumes, which must be those that the aliases meant."""
    volumes = open_volumes(paths, molecule)
    for alias in root.below():
        assert alias.opened is not None
        alias.opened.require_unreplaced()
    return volumes


def _name(alias: Alias) -> str:
    """For a message."""
    files = alias.files or [*(member.files[0] for member in alias.aliases), *alias.volumes]
    return files[0] if alias.files or len(files) == 1 else f"The database of {files[0]} and others"


def _stored_deflines(source: VolumeSeqSrc, parts: list[Part], oid: int) -> list[Defline]:
    number, local_oid = source.locate(oid)
    return parts[number].stored_deflines(local_oid)


def _needs_recount(alias: Alias, release: Release) -> bool:
    if "NSEQ" in alias.numbers and "LENGTH" in alias.numbers:
        return False
    if alias.lists or (alias.oids is not None and release.recounts_oid_lists):
        return True
    return any(_needs_recount(member, release) for member in alias.aliases)
