"""What a search by profile starts from: PSSMs, multiple alignments and patterns."""

import io
import re
import warnings
from collections.abc import Iterator
from zlib import crc32

from cyblast import api
from cyblast.api.asn1 import text
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.phi.patterns import Pattern
from cyblast.api.psi.asn1 import asn1_binary, asn1_text, read_record, record_of
from cyblast.api.psi.from_msa import record_of_alignment
from cyblast.api.psi.record import ROWS, Evidence, PssmRecord
from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import LETTERS
from fuzz_targets import INPUTS, PROTEIN, TEXT_MODULES, Target
from fuzz_targets.asn1 import WORDS, compact

PSSM_WORDS = (
    *WORDS,
    b"byRow TRUE,",
    b"scalingFactor 2,",
    b"isProtein TRUE,",
    b'},params{rpsdbparams{matrixName"a",gapOpen 1}',
    b"<!DOCTYPE a [<!ENTITY b 'c'>]>",
    b"<?xml version='1.0' encoding='x'?>",
)
SHORTEST_PSSM = b"""P::={pssm{numRows 26,numColumns 1,
query seq{id{gi 1},inst{mol aa,length 1,seq-data ncbieaa"M"}},
%b}}"""
SHORTEST_TABLES = (b"finalData{scores{%b},\nlambda 1,kappa 1}", b"intermediateData{freqRatios{%b},\nsigma{1}}")
SHORTEST_PSSMS = [SHORTEST_PSSM % (table % b",".join([b"1"] * 26)) for table in SHORTEST_TABLES]
XML_PSSM = b"""<a><a_pssm><_numRows>26</_numRows><_numColumns>1</_numColumns><_query><_seq><_id><_gi>1</_gi></_id>
<_inst><_mol value="aa"/><_length>1</_length><_seq-data><_ncbieaa>M</_ncbieaa></_seq-data></_inst></_seq></_query>
<_finalData><_scores>%b</_scores></_finalData></a_pssm></a>""" % (b"<_E>1</_E>" * 26)
ALIGNMENTS = (
    b">a t\nMKWV\n>b\nMr-V\n",
    b">a\nMKW\n>b\nMrKW\n",
    b"CLUSTAL\n\na MK 2\nb M-\n  *\na WV\nb WI\n",
    b"# STOCKHOLM 1.0\na MKW\nb M.W\n//\n",
    b"2 4\na MK\nb MR\nWV\nWI\n",
)
SEARCHED_PATTERNS = (b"PA <W(2)-x(0,2)-{P}.", b"PA K-[WY]-\nPA x(1,3)-F", b"PA J-B-x(9,20)-E>")
PATTERN_WORDS = (b"PA   ", b"x(2,4)", b"(0)", b"[LIV]", b"{P}", b"-\nPA ")
_LONG_REPEAT = re.compile(rb"\( *0*[1-9]\d{1,3}\b")
SUBJECTS = [PROTEIN, "W" * 9 + PROTEIN[:12] + "XX*UOJBZ" + PROTEIN[10:]]


def check_record(record: PssmRecord) -> None:
    assert len(record.scores or record.frequencies or ()) == ROWS * len(record.codes)
    if record.scores:
        assert len(record.for_engine()) == len(record.codes)


def parse_pssm(data: bytes) -> None:
    for node in text.parse(decode_text(data)):
        check_record(record_of(node))


def read_pssm_file(data: bytes) -> None:
    check_record(read_record(io.BytesIO(data)))


def pssm_of(length: int) -> PssmRecord:
    """With frequencies of two digits, to be short."""
    record = record_of_alignment([PROTEIN[:length], PROTEIN[: length - 1] + "A"], scoring_system())
    return record._replace(frequencies=[round(share, 2) for share in record.frequencies or ()], evidence=Evidence())


def pssm_files() -> list[bytes]:
    record = pssm_of(1)._replace(frequencies=None)
    return [compact(asn1_text(record).encode()), asn1_binary(record), XML_PSSM]


def search_with_pssm(data: bytes) -> None:
    pssm, choices = api.PSSM.read(io.BytesIO(data)), crc32(data)
    pssm.write(io.BytesIO(), "ascii" if choices & 1 else "binary")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        list(api.psiblast(pssm, subjects=SUBJECTS, comp_based_stats=choices >> 1 & 1, num_iterations=2))


def search_pssm_seeds() -> Iterator[bytes]:
    record = pssm_of(6)
    with_evidence = record_of_alignment([PROTEIN[:3], PROTEIN[:3]], scoring_system())
    for part in (record._replace(frequencies=None), record._replace(scores=None), record, with_evidence):
        yield compact(asn1_text(part).encode())


def read_alignment(data: bytes) -> None:
    record = record_of_alignment(io.BytesIO(data), scoring_system(), ignore_master=bool(len(data) & 1))
    assert len(record.for_engine()) == len(record.codes)


def read_pattern(data: bytes) -> None:
    if _LONG_REPEAT.search(data):  # slow to compile, so left to the searches
        return
    strict, is_file = data.endswith(b"."), b"\n" in data
    pattern = Pattern.read(io.BytesIO(data), strict=strict) if is_file else Pattern(decode_text(data), strict=strict)
    for start, end in pattern.occurrences(PROTEIN):
        assert 1 <= start <= end - pattern.shortest + 1 and end <= len(PROTEIN)


def pattern_seeds() -> Iterator[bytes]:
    yield from (path.read_bytes() for path in sorted(INPUTS.glob("*.pattern")))
    yield from (SEARCHED_PATTERNS[1], b"<W(2)-x(0,2)-{P}.", b"[WY]x(1,3)F>")


def search_with_pattern(data: bytes) -> None:
    """Between sequences that hold its shortest and its longest match."""
    pattern = Pattern.read(io.BytesIO(data), strict=data.endswith(b"."))
    parts = [(LETTERS[max(each.allowed, default=1)], each.least, each.most) for each in pattern._elements]
    shortest = "".join(letter * min(least, 300) for letter, least, _ in parts)
    longest = "".join(letter * min(most, 300) for letter, _, most in parts)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        list(api.phiblast([shortest + PROTEIN], pattern, subjects=[longest + PROTEIN, PROTEIN + shortest]))


_PSSMS = Target(parse_pssm, lambda: SHORTEST_PSSMS, TEXT_MODULES, 220, PSSM_WORDS, is_text=True, uses_pointers=False)
_PATTERNS = Target(read_pattern, pattern_seeds, TEXT_MODULES, 40, PATTERN_WORDS, is_text=True, uses_pointers=False)
TARGETS = {
    "pssms": _PSSMS,
    "pssm-files": _PSSMS._replace(run=read_pssm_file, seeds=pssm_files, longest=700, runs=100_000),
    "pssm-searches": _PSSMS._replace(run=search_with_pssm, seeds=search_pssm_seeds, longest=6000, runs=20_000),
    "alignments": Target(read_alignment, lambda: ALIGNMENTS, TEXT_MODULES, 64, is_text=True, runs=100_000),
    "patterns": _PATTERNS,
    "pattern-searches": _PATTERNS._replace(run=search_with_pattern, seeds=lambda: SEARCHED_PATTERNS, runs=20_000),
}
