"""A database, as far as a list of ids, GIs, IPGs or taxids admits its entries."""

import os
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from cyblast.api.db.limits import LARGEST_TAXID
from cyblast.api.db.lists import EntryList, IdList, NumberList, read_list
from cyblast.api.db.oid_sets import as_bitmap, members, oid_set
from cyblast.api.db.paths import find_file, reading, search_path
from cyblast.api.db.taxonomy import TREE_FILE, with_descendants
from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.options import Restriction
from cyblast.api.subjects.base import Subjects
from cyblast.core.options import DatabaseSize
from cyblast.core.seqsrc import SelectedSeqSrc

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

    from cyblast.api.db.lookup import Lookup


def read_restriction(restriction: Restriction, warn: Warn) -> EntryList:
    """Its file is sought where databases are."""
    kind, negative, value, expands = restriction
    if isinstance(value, tuple):
        listed: EntryList = NumberList(kind, set(value))
    else:
        path = find_file(value, [""], search_path())
        if path is None:
            raise OptionError(f"File is not accessible: {value}")
        with reading(path):
            listed = read_list(kind, path)
        if listed.is_empty and not negative:
            raise DatabaseError(f"Specified file is empty: {path} lists nothing to search")
    if isinstance(listed, NumberList) and kind == "taxid":
        taxids = {taxid for taxid in listed.numbers if 0 <= taxid <= LARGEST_TAXID}
        if expands and (tree := find_file(TREE_FILE, [""], search_path())):
            taxids = with_descendants(taxids, tree)
        elif expands:
            warn(f"{TREE_FILE} was not found along BLASTDB, so the taxids are taken without their descendants")
        listed = listed._replace(numbers=taxids)
    return listed._replace(negative=negative)


class RestrictedDatabase(Subjects):
    """Its statistics count what is left, but reports describe the whole database."""

    is_database = is_subset = True

    def __init__(self, whole: Subjects, listed: EntryList, warn: Warn) -> None:
        self.whole, self._listed = whole, listed
        self.molecule, self.title, self.mask, self.parts = whole.molecule, whole.title, whole.mask, whole.parts
        count = whole.source.oid_count
        oids = self._select(warn)
        if whole.hides_deflines:
            oids = oid_set((oid for oid in members(oids) if oid in whole.source and self._admitted(oid)), count)
        self.source = SelectedSeqSrc(whole.source, as_bitmap(oids, count))
        if next(self.oids(), None) is None:
            self.query_warnings = ("Filtering resulted in an empty database.",)
            self.size = DatabaseSize(whole.source.length(0) if count else 0, 1)  # as BLAST+ has it
        else:
            self.size = whole.recount(self.source)

    def deflines(self, oid: int) -> Sequence[Defline]:
        if admitted := self._admitted(oid):
            return admitted
        # An id that differs only in case from a listed one is not barred.
        if oid not in self.source or isinstance(self._listed, IdList):
            return self.whole.deflines(oid)
        index = self.whole.lookup.index_path(self._listed.kind, oid)
        raise DatabaseError(f"{index} does not match the headers: the list should have left out sequence {oid}")

    @cached_property
    def lookup(self) -> "Lookup":
        return self.whole.lookup

    def part(self, oid: int, positions: slice) -> str:
        return self.whole.part(oid, positions)

    def require_unchanged(self) -> None:
        self.whole.require_unchanged()

    def record(self, oid: int) -> "SeqRecord":
        """Only in a BLAST database can the list change the header."""
        return super().record(oid) if self.whole.version else self.whole.record(oid)

    def _admitted(self, oid: int) -> list[Defline]:
        return list(filter(self._listed.admits, self.whole.deflines(oid)))

    def _select(self, warn: Warn) -> int:
        listed, lookup = self._listed, self.whole.lookup
        if listed.kind in ("gi", "ipg") and not lookup.has_numbers(listed.kind):
            kind = listed.kind.upper()
            raise DatabaseError(f"{kind} list specified, but there is no {kind} in {self._names()}")
        oids = lookup.select(listed)
        if listed.kind == "taxid" and not (lookup.select(listed._replace(negative=False)) if listed.negative else oids):
            message = f"Taxonomy ID(s) not found in {self._names()}."
            if not listed.negative:
                raise DatabaseError(message)
            warn(message)
        return oids

    def _names(self) -> str:
        names = [os.path.basename(part.name) for part in self.parts]
        return f"the {' '.join(names)} database{'s' * (len(names) > 1)}"
