"""Search strategies: a search's queries, subjects and options in one file, to be run again."""

from collections.abc import Collection, Iterable, Iterator
from io import BytesIO
from typing import IO, Any

from cyblast.api.archive.parameters import GI_LISTS, KNOWN, ROUND_NUMBER, TAXID_LISTS
from cyblast.api.archive.requests import Request, RequestWriter, Sequence
from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.text import Asn1Error, read
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN, Molecule
from cyblast.api.inputs.textfile import Path, file_name
from cyblast.api.options import LIST_OPTIONS
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo

NUCLEOTIDE_QUERIES = ("blastn", "blastx", "tblastx", "rpstblastn")
NUCLEOTIDE_SUBJECTS = ("blastn", "tblastn", "tblastx")
# Any of these, typed beside a strategy, takes the place of all the stored ones of its group.
SUBJECT_OPTIONS = ("db", "subject", "subject_loc", "db_soft_mask", "db_hard_mask", *LIST_OPTIONS)
REPLACED_TOGETHER = (
    (("db", "subject"), SUBJECT_OPTIONS),
    (tuple(LIST_OPTIONS), tuple(LIST_OPTIONS)),
    (("db_soft_mask", "db_hard_mask"), ("db_soft_mask", "db_hard_mask")),
    (("query",), ("query", "query_loc")),
)


class StrategyReport(Report):
    """Written beside the report of the search, since only that passes through the queries."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        self._out = TextEmitter()
        self._request = RequestWriter(self._out, info)
        self._out.open("Blast4-request")
        self._request.begin()

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        if batch.round is None or batch.round.number == 1:
            yield from self._request.add(batch, 1 if batch.patterns else len(batch.queries))

    def end(self) -> Iterator[bytes]:
        yield from self._request.finish(self.info.settings.given.get("num_iterations"))
        self._out.close()
        yield self._out.take()


def with_strategy(path: Path | IO[Any], program: str, typed: dict[str, Any]) -> dict[str, Any]:
    """The options of a strategy, with `query`, and `db` or `subject`; those that were typed take precedence.

    Stored sequences are given as open FASTA files. Raises Asn1Error or OptionError.
    """
    name = file_name(path)
    value = next(read(path), None)
    if value is None or value.name not in ("Blast4-request", "Blast4-archive"):
        raise Asn1Error(f"{name} is not a search strategy, which begins with 'Blast4-request ::= {{'")
    request = Request(value.get("request") or value)
    if request.program != program:
        raise OptionError(f"{name} is a strategy for {request.program}, not for {program}")
    if not request.note:
        _check_parameters(request, typed)
    stored = dict(request.keywords)
    if not request.note and program == "psiblast" and (rounds := request.format_options.get(ROUND_NUMBER)):
        stored["num_iterations"] = rounds.integer()
    if "query" not in typed:
        stored["query"] = _fasta(request, "query", name, stored)
    if request.database is not None:
        stored["db"] = request.database
    elif not typed.keys() & {"db", "subject"}:
        stored["subject"] = _fasta(request, "subject", name, stored)
    if "calibration" in stored:  # it has the matrix, whose file may be gone
        stored.pop("matrix", None)
    dropped = {name for triggers, names in REPLACED_TOGETHER if typed.keys() & triggers for name in names}
    return {name: value for name, value in stored.items() if name not in dropped} | typed


def _check_parameters(request: Request, typed: Collection[str]) -> None:
    """A search must not quietly differ from the one that BLAST+ stored."""
    values = dict(request.parameters)
    for name, node in values.items():
        if name not in KNOWN and name not in GI_LISTS:
            raise node.error(f"the parameter {name} is not supported by cyblast")
    # An empty list of taxids is all that shows of a list of another kind.
    lost = [node for name, node in values.items() if name in GI_LISTS or (name in TAXID_LISTS and not node.integers())]
    if lost and not any(name in typed for name in ("db", "subject", *LIST_OPTIONS)):
        raise lost[0].error("this search was restricted by a list of ids; give that list again, as with -seqidlist")
    if request.node["queries"].choice().name == "pssm" and "query" not in typed:
        raise request.node["queries"].error("a strategy whose query is a PSSM is not supported; use -in_pssm")


def _fasta(request: Request, role: str, name: str, options: dict[str, Any]) -> BytesIO:
    """Adds the options that it takes to read the text."""
    is_query = role == "query"
    molecule = NUCLEOTIDE if request.program in (NUCLEOTIDE_QUERIES if is_query else NUCLEOTIDE_SUBJECTS) else PROTEIN
    sequences = list(request.queries(molecule) if is_query else request.subjects(molecule))
    if any(defline.is_parsed for defline, _, _ in sequences):
        options["parse_deflines"] = True
    if any(runs for _, _, runs in sequences):
        options["lcase_masking"] = True
    stream = BytesIO(b"".join(_records(sequences, molecule)))
    stream.name = (not is_query and request.note and request.note.subject_file) or name
    return stream


def _records(sequences: Iterable[Sequence], molecule: Molecule) -> Iterator[bytes]:
    for defline, codes, runs in sequences:
        letters = bytearray(molecule.alphabet.decode(codes).encode())
        for start, stop in runs:
            letters[start:stop] = letters[start:stop].lower()
        ids = "|".join(seqid.long_form.rstrip() for seqid in defline.ids)
        header = f"{ids} {defline.title}" if defline.is_parsed else defline.title
        yield b">%b\n%b\n" % (encode_text(header), bytes(letters))
