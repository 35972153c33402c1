"""What formats 13 to 16 share: a complete report for each query, in one stream or in a file each."""

from abc import abstractmethod
from collections.abc import Iterator
from itertools import chain
from typing import ClassVar

from cyblast.api.asn1.emitters import Emitter, Kind
from cyblast.api.batch_result import BatchResult
from cyblast.api.db.taxonomy import open_taxonomy
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqids import best_id
from cyblast.api.overwrites import protect_search
from cyblast.api.reports import structured
from cyblast.api.reports.report import PIECE_SIZE, ReportOptions, SearchInfo, reported_queries
from cyblast.api.reports.structured import Members, StructuredReport
from cyblast.api.tasks.translation import STANDARD_CODE

SEPARATE_FILES = (13, 14)
PAIRS, ROUNDS = "bl2seq", "iterations"  # the lists that a report may hold its searches in
SHOWN_FRAMES = (0, 1, 2, 3)  # whose masks are listed


class Output2Report(StructuredReport):
    """A subclass supplies the notation, and the text around the reports."""

    extension: ClassVar[str]

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn, out: Emitter) -> None:
        super().__init__(options, info, warn, out, is_old_style=False)
        self.has_files = options.format in SEPARATE_FILES
        if self.has_files and options.out == "-":
            raise OptionError(f"Please provide a file name for outfmt {options.format}.")
        self._taxonomy = open_taxonomy()
        self._heading = {
            **structured.program_members(info),
            "search-target": _target(info),
            "params": _parameters(info),
        }
        self._size = structured.database_size(info.subjects) if info.subjects.is_database else {}
        self._reports = 0
        self._searches = 0  # of the report that is open
        self._list = (ROUNDS if info.title.startswith("PSI") else "") if info.subjects.is_database else PAIRS

    @abstractmethod
    def open_report(self, is_first: bool) -> None:
        """Write up to the member "report"."""

    @abstractmethod
    def close_report(self) -> None: ...

    @abstractmethod
    def index_entry(self, path: str, is_first: bool) -> bytes:
        """The part of the main file that names one query's."""

    @abstractmethod
    def ending(self) -> bytes:
        """Of the main file."""

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        may_go_on = bool(self._list and batch.round)  # the rounds of a query share its report
        for index in reported_queries(batch):
            is_new = not (self._searches and batch.round and (batch.round.number > 1 or index))
            if is_new:
                yield from self._finish()
                self._begin()
            yield from self._deliver(self._add(batch, index, is_last=not may_go_on), is_new)
        yield self.out.take()

    def end(self) -> Iterator[bytes]:
        yield from self._finish()
        if self._reports:
            yield self.out.take() + self.ending()

    def _deliver(self, pieces: Iterator[bytes], is_new: bool = False) -> Iterator[bytes]:
        """Put the pieces where they belong, and yield what the main file gets."""
        if not self.has_files:
            yield from pieces
            if len(self.out) >= PIECE_SIZE:
                yield self.out.take()
            return
        path = f"{self.options.out.removesuffix(self.extension)}_{self._reports}{self.extension}"
        if is_new:
            info = self.info
            protect_search(path, info.settings.given, info.database, info.query_file, info.subject_file)
        with open(path, "wb" if is_new else "ab") as stream:
            stream.writelines(pieces)
            stream.write(self.out.take())
        if is_new:
            yield self.index_entry(path, self._reports == 1)

    def _begin(self) -> None:
        self._reports += 1
        self.open_report(self._reports == 1)
        self.out.open("report")
        self.out.members(self._heading)
        self.out.open("results", Kind.CHOICE)
        if self._list:
            self.out.open(self._list, Kind.LIST)

    def _add(self, batch: BatchResult, index: int, is_last: bool) -> Iterator[bytes]:
        self._searches += 1
        if self._list == ROUNDS:
            self.out.open("")
            self.out.value("iter-num", self._searches)
        yield from self._search("" if self._list == PAIRS else "search", batch, index)
        if self._list == ROUNDS:
            self.out.close()
        if is_last:
            self._close()

    def _close(self) -> None:
        self._searches = 0
        self.out.close(3 if self._list else 2)
        self.close_report()

    def _finish(self) -> Iterator[bytes]:
        """A report that was left open for more rounds."""
        if self._searches:
            self._close()
            yield from self._deliver(iter(()))

    def _search(self, name: str, batch: BatchResult, index: int) -> Iterator[bytes]:
        out, masks = self.out, self.masks(batch, index)
        query_id, title, length = structured.query_members(batch, index)
        ranges = chain.from_iterable(masks.get(frame, ()) for frame in SHOWN_FRAMES)
        masking = [{"from": start, "to": stop - 1} for start, stop in ranges] if masks else None
        out.open(name)
        out.members({"query-id": query_id, "query-title": title or None, "query-len": length, "query-masking": masking})
        yield from self.hits(batch, index)
        statistics = self._size | structured.statistics(batch, index)
        out.members({"stat": statistics, "message": structured.message(batch, index, self.info.settings)})
        out.close()

    def subject_members(self, oid: int) -> Members:
        return {"description": list(map(self._description, self.info.subjects.deflines(oid)))}

    def _description(self, defline: Defline) -> Members:
        in_database = self.info.subjects.is_database
        name, accession, title = structured.subject_names(defline, self.info.subjects)
        taxid = next(iter(defline.taxids), 0)
        taxon = self._taxonomy.names(taxid) if self._taxonomy and taxid else None
        return {
            "id": name,
            "accession": accession if in_database or best_id(defline.ids).tag != "lcl" else None,
            "title": title,
            "taxid": taxid or None,
            "sciname": taxon.scientific if taxon else None,
        }


def _target(info: SearchInfo) -> Members:
    subjects = info.subjects
    if subjects.is_database:
        return {"db": info.database or subjects.title}
    return {"subjects": [subjects.deflines(oid)[0].ids[0].short_form for oid in subjects.oids()]}


def _parameters(info: SearchInfo) -> Members:
    settings = info.settings
    options, members = settings.options, structured.parameters(settings)
    if not options.gapped:
        del members["gap-open"], members["gap-extend"]
    if not (options.nucleotide or members["pattern"]):
        members["cbs"] = options.composition_mode or None
    if options.translation and options.translation.query_code:
        members["query-gencode"] = settings.given.get("query_gencode", STANDARD_CODE)
    if options.translation and options.translation.subject_code:
        members["db-gencode"] = settings.given.get("db_gencode", STANDARD_CODE)
    return members
