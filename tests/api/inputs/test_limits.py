import io
from itertools import chain, repeat

import pytest

from cyblast.api import PSSM, BlastError, Calibration, Pattern, SequenceError
from cyblast.api.asn1 import text
from cyblast.api.inputs import limits
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.inputs.sequences import read_entries
from cyblast.api.scoring.substitutions import read_matrix
from support.examples import ROOT


class Endless:
    def __init__(self, start, filling):
        self.chunks = chain([start], repeat(filling * (20_000 // len(filling))))

    def read(self, _):
        return next(self.chunks)


def read_sequences(source):
    return list(read_entries(source, role="Query", parse_deflines=False, warn=print, molecule=NUCLEOTIDE))


def read_asn1(source):
    return list(text.read(source))


@pytest.fixture
def low_limits(monkeypatch):
    for name, size in (("LONGEST_LINE", 1 << 20), ("LONGEST_RECORD", 2 << 20), ("LONGEST_SEQUENCE", 1000)):
        monkeypatch.setattr(limits, name, size)


@pytest.mark.parametrize(
    ("read", "start", "filling", "message"),
    [
        (read_sequences, b">a\nAC\n>b ", b"title", "the line '>b .* is longer than 1 MiB"),
        (read_sequences, b">a\n", b"ACGT", "the line 'ACGT.* is longer than 2 MiB"),
        (read_sequences, b">a\nAC\n>b\n", b"ACGT\n", "line 3: the record that begins here is longer"),
        (read_sequences, b"@a\n", b"ACGT\n", "line 1: this sequence is longer"),
        (read_sequences, b"\nLOCUS a 4 bp\n", b"COMMENT\n", "line 1: the record that begins here is longer"),
        (read_sequences, b">a\n", b"\0", "NUL byte"),
        (read_asn1, b"T ::= 1\nT ::= {\n", b"1,\n", "line 2: the record that begins here is longer"),
        (read_asn1, b">a\n", b"ACGT\n", "line 1: this is not ASN.1 text"),
        (Pattern.read, b"PA A-", b"x", "is longer than 1 MiB"),
        (Calibration.read, b"{", b" " * 999 + b"\n", "larger than 4 MiB"),
        (read_matrix, b"A C\n", b"#" * 999 + b"\n", "larger than 4 MiB"),
    ],
    ids=range(11),
)
@pytest.mark.usefixtures("low_limits")
def test_an_endless_input_is_refused(read, start, filling, message):
    with pytest.raises(BlastError, match=message):
        read(Endless(start, filling))


@pytest.mark.parametrize("source", [io.BytesIO(b">a\n" + b"A" * 1001), io.BytesIO(b">a\n>?600\n>?600"), ["A" * 1001]])
@pytest.mark.usefixtures("low_limits")
def test_a_long_sequence_is_refused(source):
    with pytest.raises(SequenceError, match="this sequence is longer than the limit"):
        read_sequences(source)


@pytest.mark.parametrize(
    ("read", "content"),
    [(PSSM.read, b"<a>" * 300), (PSSM.read, b"\x30\x80" * 300), (Calibration.read, b"[" * 300)],
    ids=["xml", "ber", "json"],
)
def test_nesting_is_limited(read, content):
    with pytest.raises(BlastError, match="nested more than 200 deep"):
        read(io.BytesIO(content))


def test_the_manual_states_each_limit():
    page = (ROOT / "docs/limits.md").read_text()
    for size in (value for name, value in vars(limits).items() if name.startswith(("LONGEST", "LARGEST", "DEEPEST"))):
        assert f"| {size:,}" in page or f"| {limits.in_mebibytes(size)}" in page
