"""A Blast4-request: the program, queries, subjects and options of a search."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any

from cyblast.api.archive import parameters
from cyblast.api.archive.masks import checked_runs, mask_values, read_mask
from cyblast.api.archive.notes import SEARCH_PARAMETER, read_search_note, search_note
from cyblast.api.archive.parameters import ROUND_NUMBER, SEARCH_SPACE, Keywords, parameter, read_keywords
from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.bioseqs import bioseq_value, bioseqs_in, read_bioseq
from cyblast.api.asn1.emitters import Kind
from cyblast.api.asn1.ids import aligned_id, seqid_value, stored_form
from cyblast.api.asn1.text import Node
from cyblast.api.asn1.values import Choice
from cyblast.api.batch_result import BatchResult
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.options import OPTION_NAMES
from cyblast.api.reports.report import PIECE_SIZE, SearchInfo

Sequence = tuple[Defline, bytes, Runs]  # header, codes, lower case

# The program and service of a request, where they are not the name of the command and "plain".
SERVICES = {
    "psiblast": ("blastp", "psi"),
    "psitblastn": ("tblastn", "psi"),
    "rpsblast": ("blastp", "rpsblast"),
    "rpstblastn": ("tblastn", "rpsblast"),
}
_COMMANDS = {service: command for command, service in SERVICES.items()}


class RequestWriter:
    """Writes the member "body": `begin`, any number of `add`, then `finish`. Raises OptionError."""

    def __init__(self, out: TextEmitter, info: SearchInfo) -> None:
        self._out, self._info = out, info
        self._note = parameter(SEARCH_PARAMETER, "string", search_note(info))
        self._algorithm = parameters.algorithm_options(info.settings)
        self._program = [*parameters.program_options(info.settings), *parameters.list_options(info.settings)]
        self._lower_case: list[dict[str, Any]] = []

    def begin(self) -> None:
        out, info = self._out, self._info
        usual = info.program, "megablast" if info.settings.task.endswith("megablast") else "plain"
        out.open("body", Kind.CHOICE)
        out.open("queue-search")
        out.members(dict(zip(("program", "service"), SERVICES.get(info.program, usual), strict=True)))
        out.open("queries", Kind.CHOICE)
        out.open("bioseq-set")
        out.open("seq-set", Kind.LIST)
        self._lower_case.clear()

    def add(self, batch: BatchResult, count: int) -> Iterator[bytes]:
        """The first queries of a batch."""
        queries = batch.queries
        for index in range(count):
            defline = queries.defline(index)
            self._out.value("", Choice("seq", bioseq_value(defline, batch.letters(index), queries.molecule)))
            if runs := queries.lower_case.get(index):
                (mask,) = mask_values({0: runs}, seqid_value(aligned_id(defline)), queries.molecule is not PROTEIN)
                self._lower_case.append(parameter("LCaseMask", "query-mask", mask))
            if len(self._out) >= PIECE_SIZE:
                yield self._out.take()

    def finish(self, round_number: int | None) -> Iterator[bytes]:
        out, subjects = self._out, self._info.subjects
        out.close(3)
        out.open("subject", Kind.CHOICE)
        if subjects.is_database:
            out.value("database", self._info.target)
        else:
            out.open("sequences", Kind.LIST)
            for oid in subjects.oids():
                out.value("", bioseq_value(subjects.deflines(oid)[0], subjects.letters(oid), subjects.molecule))
                if len(out) >= PIECE_SIZE:
                    yield out.take()
            out.close()
        out.close()
        rounds = [] if round_number is None else [parameter(ROUND_NUMBER, "integer", round_number)]
        out.members(
            {
                "algorithm-options": self._algorithm,
                "program-options": [*self._program, *self._lower_case] or None,
                "format-options": [*rounds, self._note],
            }
        )
        out.close(2)


class Request:
    """One that has been read, whether cyblast or BLAST+ wrote it."""

    def __init__(self, node: Node) -> None:
        if "queue-search" not in node["body"]:
            raise node.error("this request holds no search; BLAST+ leaves such a file when a search fails")
        self.node = search = node["body"]["queue-search"]
        self.parameters = [
            (each["name"].text(), each["value"].choice())
            for section in ("algorithm-options", "program-options")
            for each in search.get(section) or ()
        ]
        self.format_options = {
            each["name"].text(): each["value"].choice() for each in search.get("format-options") or ()
        }
        self.note = read_search_note(own) if (own := self.format_options.get(SEARCH_PARAMETER)) else None
        program, self._service = search["program"].text(), search["service"].text()
        self.program = self.note.program if self.note else _COMMANDS.get((program, self._service), program)
        if self.program not in OPTION_NAMES:
            raise search.error(f"{self.program} is not a program of cyblast")
        subject = search["subject"].choice()
        self.database = subject.text() if subject.name == "database" else None

    @cached_property
    def keywords(self) -> Keywords:
        if self.note:
            return self.note.options
        values = dict(self.parameters)
        # BLAST+ ends an archive's options with the first query's search space, unless the user gave one.
        if [each["name"].text() for each in self.node.get("algorithm-options") or ()][-1:] == [SEARCH_SPACE]:
            del values[SEARCH_SPACE]
        return read_keywords(self.program, self._service, values)

    def queries(self, molecule: Molecule) -> list[Sequence]:
        source = self.node["queries"].choice()
        if source.name == "seq-loc-list":
            raise source.error("the queries are given only by their ids, and cyblast fetches nothing from the network")
        nodes = [source["pssm"]["query"]["seq"]] if source.name == "pssm" else bioseqs_in(source)
        found: list[Sequence] = [(*read_bioseq(node, molecule), []) for node in nodes]
        masks = [mask for name, node in self.parameters if name == "LCaseMask" and (mask := read_mask(node)).frame >= 0]
        masks.reverse()
        for defline, codes, runs in found:
            if masks and stored_form(masks[-1].query) in map(stored_form, defline.ids):
                runs += [(start, stop) for start, stop in checked_runs(masks.pop(), len(codes)) if start < stop]
        if masks:
            raise masks[-1].node.error("this mask belongs to none of the queries")
        return found

    def subjects(self, molecule: Molecule) -> Iterator[Sequence]:
        """If there is no database."""
        masks = self.note.subject_masks if self.note else {}
        for oid, node in enumerate(self.node["subject"]["sequences"]):
            defline, codes = read_bioseq(node, molecule)
            runs = masks.get(oid, [])
            if not all(start < stop <= len(codes) for start, stop in runs):
                raise node.error(f"a mask does not lie within its subject of {len(codes)} letters")
            yield defline, codes, runs
