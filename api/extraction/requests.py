"""Which entries of a database are asked for, and which part of each."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import repeat
from typing import NamedTuple

from cyblast.api.db.id_query import readings
from cyblast.api.db.lists import EntryList
from cyblast.api.db.masks import Algorithm, find_algorithm, list_algorithms
from cyblast.api.db.oid_sets import members
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.subjects.on_disk import BlastDatabase

Narrowing = Callable[[Sequence[Defline]], Sequence[Defline]]

_RANGE = re.compile(r"(\d{0,30})(?:-(\d{0,30}))?", re.ASCII)


class Cut(NamedTuple):
    """What is shown of a sequence."""

    start: int | None = None  # 0-based and half-open, on the plus strand
    stop: int | None = None
    is_minus: bool = False
    mask: Algorithm | None = None  # whose stretches are in lower case


class Request(NamedTuple):
    oid: int
    cut: Cut
    narrowing: Narrowing | None = None  # to the headers that were asked for


def parse_range(text: str) -> tuple[int, int | None]:
    """From "3-10", "3-" or "3", which count from 1 and include both ends. The messages are BLAST+'s."""
    match = _RANGE.fullmatch(text.replace(" ", ""))
    if not match or not match[1]:
        cause = "start cannot be empty" if match else f"'{text}' is not of the form start-stop"
    else:
        start = int(match[1])
        stop = start if match[2] is None else int(match[2]) if match[2] else None
        if start and (stop is None or start <= stop):
            return start - 1, stop
        cause = "start cannot be larger than stop" if start and stop else "range elements must be greater than 0"
    raise OptionError(f"Failed to parse sequence range ({cause})")


def stored_algorithm(mask: str, algorithms: dict[int, Algorithm]) -> Algorithm:
    """That of a number or a name."""
    with suppress(KeyError):
        if algorithm := find_algorithm(mask, algorithms):
            return algorithm
    raise OptionError(f"Invalid filtering algorithm ID: {mask}; the database has {list_algorithms(algorithms)}")


class Requests:
    """Each method gives requests as they are needed, and tells `complain` of whatever it must leave out."""

    def __init__(self, database: BlastDatabase, complain: Warn, *, target_only: bool = False) -> None:
        self._database, self._complain, self._target_only = database, complain, target_only

    def everything(self, cut: Cut) -> Iterator[Request]:
        return map(Request, self._database.oids(), repeat(cut))

    def named(self, names: Iterable[str], cut: Cut) -> Iterator[Request]:
        """All the entries of each id."""
        any_found = False
        for name in names:
            if oids := self._database.find(name):
                any_found = True
                yield from (Request(oid, cut, self._narrowing(name)) for oid in oids)
            else:
                self._complain(f"Entry not found: {name}")
        if not any_found:
            self._complain("Entry or entries not found in BLAST database")

    def batch(self, lines: Iterable[str], usual: Cut, *, duplicates: bool, of_ipgs: bool = False) -> Iterator[Request]:
        """Each line is an id, and in any order a range, a strand and the number of a mask."""
        algorithms = self._database.volumes.mask_algorithms()
        for name, *words in (line.split() for line in lines if line):
            try:
                cut = _cut_of(words, usual, algorithms)
            except OptionError as error:
                self._complain(f"Skipped {name}: {error}")
                continue
            oids = self._of_ipg(name) if of_ipgs else self._database.find(name) or self._of_header(name)
            if not oids:
                self._complain(f"Skipped {name}")
            narrowing = None if of_ipgs else self._narrowing(name)
            yield from (Request(oid, cut, narrowing) for oid in (oids if duplicates else oids[:1]))

    def ipg(self, number: int, cut: Cut) -> Iterator[Request]:
        if not (oids := self._of_ipg(str(number))):
            self._complain(f"Entry not found: IPG {number}")
        return (Request(oid, cut) for oid in oids[:1])

    def listed(self, taxids: EntryList, cut: Cut) -> Iterator[Request]:
        database, any_found = self._database, False
        narrowing = (lambda deflines: list(filter(taxids.admits, deflines))) if self._target_only else None
        for oid in members(database.lookup.select(taxids)):
            if oid in database.source and any(map(taxids.admits, database.deflines(oid))):
                any_found = True
                yield Request(oid, cut, narrowing)
        if not any_found:
            self._complain("Taxonomy ID(s) not found in the database.")

    def _of_header(self, name: str) -> list[int]:
        """Lists are often made by taking the headers out of a FASTA file."""
        return self._database.find(name[1:]) if name.startswith(">") else []

    def _of_ipg(self, text: str) -> list[int]:
        numbers = {int(text)} if text.isdecimal() and len(text) < 20 else set()
        return [oid for oid in self._database.lookup.numbered("ipg", numbers) if oid in self._database.source]

    def _narrowing(self, name: str) -> Narrowing | None:
        return partial(_best_fitting, name.removeprefix(">")) if self._target_only else None


def _best_fitting(name: str, deflines: Sequence[Defline]) -> Sequence[Defline]:
    queries = readings(name)
    return [max(deflines, key=lambda defline: [query.fit(defline) for query in queries])]


def _cut_of(words: list[str], cut: Cut, algorithms: dict[int, Algorithm]) -> Cut:
    """Like BLAST+, this passes over other words, such as those of a title."""
    for word in words:
        if word in ("plus", "minus"):
            cut = cut._replace(is_minus=word == "minus")
        elif word.isdecimal():
            cut = cut._replace(mask=stored_algorithm(word, algorithms))
        elif _RANGE.fullmatch(word) and word != "-":
            start, stop = parse_range(word)
            cut = cut._replace(start=start, stop=stop)
    return cut
