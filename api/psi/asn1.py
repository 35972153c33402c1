"""PSSMs as NCBI's PssmWithParameters: read from ASN.1 text, binary or XML, and written as text or binary."""

import codecs
import io
from array import array
from collections.abc import Iterator, Sequence
from typing import IO, Any, TypeVar

from cyblast.api.asn1 import ber, text
from cyblast.api.asn1.asn1_emitters import BerEmitter
from cyblast.api.asn1.bioseqs import read_bioseq
from cyblast.api.asn1.ids import seqid_value
from cyblast.api.asn1.text import Asn1Error, Node
from cyblast.api.asn1.values import Choice, Word
from cyblast.api.errors import PssmError
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.limits import LARGEST_PROFILE
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_bytes
from cyblast.api.psi.record import NO_SCORE, ROWS, Block, Evidence, PssmRecord
from cyblast.core.letters.alphabet import decode

Number = TypeVar("Number", int, float)

TYPE = "PssmWithParameters"
PSSM_TYPES = {
    TYPE: "pssm:Pssm params:PssmParameters",
    "Pssm": (
        "isProtein identifier:Object-id numRows numColumns rowLabels byRow query:Seq-entry "
        "intermediateData:PssmIntermediateData finalData:PssmFinalData"
    ),
    "PssmIntermediateData": (
        "resFreqsPerPos weightedResFreqsPerPos freqRatios informationContent gaplessColumnWeights sigma "
        "intervalSizes numMatchingSeqs numIndeptObsr"
    ),
    "PssmFinalData": "scores lambda kappa h scalingFactor lambdaUngapped kappaUngapped hUngapped wordScoreThreshold",
    "PssmParameters": "pseudocount rpsdbparams:FormatRpsDbParameters",
    "FormatRpsDbParameters": "matrixName gapOpen gapExtend",
}
STRINGS = ("str", "db", "name", "accession", "release", "title", "iupacaa", "ncbieaa", "matrixName")
GAPPED, UNGAPPED = ("lambda", "kappa", "h"), ("lambdaUngapped", "kappaUngapped", "hUngapped")
FEWEST_ROWS = 26  # old files lack O and J
HIGHEST_SCORE = 32767
# Of lambda, K and H. The engine turns bits into scores of 32 bits with them; BLOSUM62 has 0.27, 0.04 and 0.14.
STATISTICS_RANGES = ((1e-4, 100), (1e-9, 10), (0, 1000))
BER_SEQUENCE = b"\x30"


def read_record(source: Path | IO[Any]) -> PssmRecord:
    """The PSSM of a file, whose form is told from its content. Raises PssmError."""
    name = file_name(source)
    try:
        node = next(_values(read_bytes(source, LARGEST_PROFILE), name), None)
        if node is None:
            raise PssmError(f"{name} is empty, but should hold a PSSM")
        return record_of(node)
    except (Asn1Error, TextError) as error:
        raise PssmError(str(error)) from None


def _values(data: bytes, name: str) -> Iterator[Node]:
    if data.startswith(BER_SEQUENCE) and not data[:2].isascii():
        return ber.decode(data, TYPE, PSSM_TYPES, name)
    if data.removeprefix(codecs.BOM_UTF8).lstrip().startswith(b"<"):
        from cyblast.api.psi.xml_nodes import XmlReader

        return iter([XmlReader(name, STRINGS).read(data, TYPE)])
    if data.lstrip().startswith(b"Last position-specific"):
        raise PssmError(f"{name} is the table of -out_ascii_pssm, which cannot be read; use the file of -out_pssm")
    stream = io.BytesIO(data)
    stream.name = name
    return text.read(stream, TYPE)


def record_of(node: Node) -> PssmRecord:
    """From a PssmWithParameters. Raises Asn1Error."""
    pssm = node["pssm"]
    if "isProtein" in pssm and not pssm["isProtein"].boolean():
        raise pssm["isProtein"].error("this is a PSSM of nucleotides, not of proteins")
    defline, codes = read_bioseq(pssm["query"]["seq"], PROTEIN)
    tables = _Tables(pssm, len(codes))
    final, intermediate, parameters = pssm.get("finalData"), pssm.get("intermediateData"), node.get("params")
    record = PssmRecord(
        defline,
        codes,
        scores=tables.scores(final["scores"]) if final else None,
        frequencies=tables.frequencies(intermediate and intermediate.get("freqRatios")),
        evidence=tables.evidence(intermediate) if intermediate else Evidence(),
        pseudocount=_integer(parameters, "pseudocount"),
    )
    if record.scores is None and record.frequencies is None:
        raise pssm.error("the PSSM has neither scores nor freqRatios")
    if final:
        threshold, factor = final.get("wordScoreThreshold"), _integer(final, "scalingFactor")
        record = record._replace(
            ungapped=_block(final, UNGAPPED),
            gapped=_block(final, GAPPED),
            scaling_factor=1 if factor is None else factor,
            word_threshold=threshold.real() if threshold else None,
        )
    if parameters and (costs := parameters.get("rpsdbparams")):
        gap_open, gap_extend = _integer(costs, "gapOpen"), _integer(costs, "gapExtend")
        record = record._replace(matrix=costs["matrixName"].text(), gap_open=gap_open, gap_extend=gap_extend)
    return record


def _integer(parent: Node | None, name: str) -> int | None:
    return parent[name].integer() if parent and name in parent else None


def _block(final: Node, names: tuple[str, str, str]) -> Block | None:
    """None if lambda or K is missing, or has one of the values that stand for that."""
    lambda_, K, H = (final[name].real() if name in final else 0.0 for name in names)
    if lambda_ <= 0 or K <= 0:
        return None
    for name, value, (lowest, highest) in zip(names, (lambda_, K, H), STATISTICS_RANGES, strict=True):
        if not lowest <= value <= highest:
            raise final[name].error(f"{name} must be from {lowest:g} to {highest:g}, not {value:g}")
    return lambda_, K, H


class _Tables:
    """Reads the lists of a Pssm, whatever their order and number of rows."""

    def __init__(self, pssm: Node, length: int) -> None:
        self._rows, self._length = pssm["numRows"].integer(), length
        self._by_row = "byRow" in pssm and pssm["byRow"].boolean()
        if not FEWEST_ROWS <= self._rows <= ROWS:
            raise pssm["numRows"].error(f"numRows must be from {FEWEST_ROWS} to {ROWS}, not {self._rows}")
        if (columns := pssm["numColumns"].integer()) != length or not length:
            raise pssm["numColumns"].error(f"the PSSM has {columns} columns, and its query has {length} letters")

    def scores(self, node: Node) -> Sequence[int]:
        scores = node.integers()
        if min(scores, default=0) < NO_SCORE:  # some programs write a lower number for none
            scores = [max(score, NO_SCORE) for score in scores]
        return array("i", self._table(node, _within(node, scores, NO_SCORE, HIGHEST_SCORE), NO_SCORE))

    def frequencies(self, node: Node | None) -> Sequence[float] | None:
        return array("d", self._table(node, _within(node, node.reals(), 0, HIGHEST_SCORE), 0.0)) if node else None

    def evidence(self, data: Node) -> Evidence:
        return Evidence(
            observed=self.frequencies(data.get("weightedResFreqsPerPos")),
            information=self._reals(data.get("informationContent")),
            relative_weights=self._reals(data.get("gaplessColumnWeights")),
            sigmas=self._reals(data.get("sigma")),
            block_sizes=self._integers(data.get("intervalSizes")),
            row_counts=self._integers(data.get("numMatchingSeqs")),
        )

    def _reals(self, node: Node | None) -> list[float] | None:
        return self._counted(node, node.reals(), self._length) if node else None

    def _integers(self, node: Node | None) -> list[int] | None:
        return self._counted(node, node.integers(), self._length) if node else None

    def _counted(self, node: Node, values: list[Number], count: int) -> list[Number]:
        if len(values) != count:
            raise node.error(f"{node.name} has {len(values)} values, but {self._length} columns need {count}")
        return values

    def _table(self, node: Node, values: list[Number], missing: Number) -> list[Number]:
        rows, length = self._rows, self._length
        self._counted(node, values, rows * length)
        if rows == ROWS and not self._by_row:
            return values
        table = [missing] * (ROWS * length)
        for row in range(rows):
            table[row::ROWS] = values[row * length : (row + 1) * length] if self._by_row else values[row::rows]
        return table


def _within(node: Node, values: list[Number], lowest: int, highest: int) -> list[Number]:
    for index, value in enumerate(values):
        if not lowest <= value <= highest:
            raise list(node)[index].error(f"{node.name} must be from {lowest} to {highest}, not {value}")
    return values


def asn1_text(record: PssmRecord) -> str:
    return text.dumps(TYPE, pssm_value(record))


def asn1_binary(record: PssmRecord) -> bytes:
    emitter = BerEmitter(ber.compiled(PSSM_TYPES))
    emitter.value(TYPE, pssm_value(record))
    return emitter.take()


def pssm_value(record: PssmRecord) -> dict[str, Any]:
    """The members of a PssmWithParameters."""
    observed, *by_column = record.evidence
    names = PSSM_TYPES["PssmIntermediateData"].split()[1:-1]
    lists = zip(names, (observed, record.frequencies, *by_column), strict=True)
    costs = {"matrixName": record.matrix, "gapOpen": record.gap_open, "gapExtend": record.gap_extend}
    parameters = {"pseudocount": record.pseudocount, "rpsdbparams": costs if record.matrix else None}
    return {
        "pssm": {
            "isProtein": True,
            "numRows": ROWS,
            "numColumns": len(record.codes),
            "byRow": False,
            "query": Choice("seq", _query_value(record.defline, record.codes, is_spelled=record.gap_open is None)),
            "intermediateData": {name: list(values) for name, values in lists if values is not None} or None,
            "finalData": _final_value(record),
        },
        "params": parameters if record.matrix or record.pseudocount is not None else None,
    }


def _query_value(defline: Defline, codes: bytes, is_spelled: bool) -> dict[str, Any]:
    """BLAST+ spells the query of a multiple alignment, whose PSSM is the one without gap costs."""
    letters = decode(codes)
    data = Choice("iupacaa", letters) if is_spelled and letters.isalpha() else Choice("ncbistdaa", codes)
    return {
        "id": list(map(seqid_value, defline.ids)),
        "descr": [Choice("title", defline.title)] if defline.title else None,
        "inst": {"repr": Word("raw"), "mol": Word("aa"), "length": len(codes), "seq-data": data},
    }


def _final_value(record: PssmRecord) -> dict[str, Any] | None:
    if record.scores is None:
        return None
    return {
        "scores": list(record.scores),
        **dict(zip(GAPPED, record.gapped or (0.0, 0.0, 0.0), strict=True)),
        "scalingFactor": None if record.scaling_factor == 1 else record.scaling_factor,
        **dict(zip(UNGAPPED, record.ungapped or (), strict=False)),
        "wordScoreThreshold": record.word_threshold,
    }
