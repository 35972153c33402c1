import io
import random
import textwrap
import tracemalloc

import pytest

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.fasta import FastaReader
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.core.letters.alphabet import decode


def records(text, warnings=None, molecule=PROTEIN):
    warn = pytest.fail if warnings is None else warnings.append
    return list(FastaReader(io.StringIO(text), molecule, warn))


def read(text, warnings=None, molecule=PROTEIN):
    return [(record.header, molecule.alphabet.decode(record.codes)) for record in records(text, warnings, molecule)]


@pytest.mark.parametrize(
    "text",
    [
        ">a x\nMKVLA*\n>b\nUOJ\n",
        "\n\n>a x\nMK VL\ta*\n\n>b\nuoj",
        "; note\n>a x\nMKV ; > note\n# note\n  ! note\nLA*\n>b\nUOJ\n",
        "  >a x\nMKVLA*\n\t>b\nUOJ\n",
        ">a x\n        10\n   1 mkv la* 6\n>b\n1 UOJ\n",
        ">a x\nMKV\xa0LA*\n>?_b\nUOJ\n\x1a",
        "@a x\nMKVLA*\n+\n@>;III\n@b\nUO\nJ\n+b\n+I\n@\n",
    ],
)
def test_ordinary_variations_are_read_quietly(text):
    assert read(text) == [(b"a x", "MKVLA*"), (b"b", "UOJ")]


def test_empty_input_and_empty_records():
    assert read("") == read(" \n\n") == read("; only a comment\n") == []
    assert read(">\n>b\n\n>c\nM\n>d") == [(b"", ""), (b"b", ""), (b"c", "M"), (b"d", "")]
    assert read("@a\n\n+\n\n@b\nM\n+\nI\n") == [(b"a", ""), (b"b", "M")]


def test_gap_lines_add_unknown_residues():
    assert read(">a\nMK\n>?3\nV\n>?unk2\n") == [(b"a", "MKXXXVXX")]


def test_lower_case_runs_span_line_ends_and_dropped_bytes():
    assert records(">a\nmkVl\na*aK\n")[0].lower_case == [(0, 2), (3, 5), (6, 7)]
    assert records(">a\nMKVLAAGk-1v\n", [])[0].lower_case == [(7, 9)]


@pytest.mark.parametrize(
    ("text", "expected", "warning"),
    [
        (">a\nMKV\n 12LA?]K@\n", [(b"a", "MKVLAK")], "line 3: Ignoring invalid residues at position(s) 1-2, 5-6, 8"),
        (">a\n-----\nM-K..\n>b\n--V\n", [(b"a", "MK"), (b"b", "V")], "line 2: Ignoring the gap characters"),
        (">a\nMK>b x\nLA\n", [(b"a", "MK"), (b"b x", "LA")], "line 2: A '>' within the line"),
        ("\nMy hits\n>a\nMK\n", [(None, "MYHITS"), (b"a", "MK")], "line 2: Text before the first header"),
        (f">a {'MK' * 25}\n", [(b"a " + b"MK" * 25, "")], "line 1: Title ends with at least 50"),
    ],
)
def test_what_is_dropped_or_guessed_is_reported_once(text, expected, warning):
    warnings = []
    assert read(text, warnings) == expected
    assert len(warnings) == 1
    assert warnings[0].startswith(f"input, {warning}")


def test_repeated_warnings_stop_and_say_so():
    warnings = []
    read(">a\nMKV\n" + "MKV?\n" * 50, warnings)
    assert len(warnings) == 10
    assert warnings[-1].endswith("(further cases are not reported)")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (">a\nMKV\n\n>b\nMK??\n", "line 5: 'MK\\?\\?' doesn't look like plausible data"),
        ("\n\nCLUSTAL W\n", "line 3: this looks like Clustal"),
        (">a\nM\n>?9999999999\n", "line 3: a gap of 9999999999 letters"),
        ("@a\nMKV\n+\nII\n", "line 1: .* one quality for each letter"),
        ("@a\nMKV\n+\nIII\n@b\nMKV\n", "line 5: .* no '\\+' line"),
        ("@a\nMKV\n+\nIII\nMKV\n", "line 5: .* must begin with '@'"),
    ],
)
def test_malformed_input_is_refused_with_its_line(text, message):
    with pytest.raises(SequenceError, match=f"^input, {message}"):
        read(text)


@pytest.mark.parametrize("block_size", [1, 7, 64, 10_000])
def test_records_and_their_lines_do_not_depend_on_blocks(monkeypatch, block_size):
    monkeypatch.setattr("cyblast.api.inputs.textfile._BLOCK_SIZE", block_size)
    rng = random.Random(block_size)
    lines, expected = [], []
    for number in range(100):
        letters = "".join(rng.choices("MKVLA", k=rng.randrange(40)))
        expected.append((len(lines) + 1, b"%d" % number, letters))
        lines += [rng.choice([">", ">", " >"]) + str(number), *rng.choice([[], [""], [";x"]])]
        lines += textwrap.wrap(letters, 9)
    assert [(line, header, decode(codes)) for line, header, codes, _ in records("\n".join(lines))] == expected


@pytest.mark.parametrize("block_size", [1, 50, 10_000])
@pytest.mark.parametrize("odd_one", ["@odd\nAC\n+\n@+\n", "@odd\nA\nC\n+\n@\n+\n", "\n@odd \nAC \n+\nII\n"])
def test_reads_and_their_lines_do_not_depend_on_blocks_or_layout(monkeypatch, block_size, odd_one):
    monkeypatch.setattr("cyblast.api.inputs.textfile._BLOCK_SIZE", block_size)
    usual = "@r\nGu\n+r\n@I\n" * 9
    text = usual + odd_one + usual
    found = records(text, molecule=NUCLEOTIDE)
    usual_reads = [(b"r", b"\2\3", [(1, 2)])] * 9
    assert [record[1:] for record in found] == [*usual_reads, (b"odd", b"\0\1", []), *usual_reads]
    headers = [number for number, line in enumerate(text.splitlines(), 1) if line.startswith(("@r", "@odd"))]
    assert [record.line for record in found] == headers


def test_nucleotide_letters():
    assert read(">a\nACGTUacgu\n>?2\nRYMKWSBDHVN\n", molecule=NUCLEOTIDE) == [(b"a", "ACGTTACGTNNRYMKWSBDHVN")]
    warnings = []
    assert read(">a\nAC\nACguX 1E*N;TT\n", warnings, NUCLEOTIDE) == [(b"a", "ACACGTN")]
    assert warnings == ["input, line 3: Ignoring invalid residues at position(s) 5, 7-9"]


def test_a_title_that_ends_in_bases_is_suspect():
    warnings = []
    read(f">{'acgt' * 5}\n>a {'acgt' * 5}\n>a {'acgn' * 15}\n", warnings, NUCLEOTIDE)
    assert len(warnings) == 1
    assert warnings[0].startswith("input, line 2: Title ends with at least 20 valid nucleotide characters")


@pytest.mark.parametrize("text", [">a\nACGT\n>b\n\n\nMKTAYIAKQRQ\n", "@a\nA\n+\nI\n@b\nMKTAYIAKQRQ\n+\nIIIIIIIIIII\n"])
def test_a_protein_among_nucleotides_is_refused(text):
    with pytest.raises(SequenceError, match=r"^input, line 6: 'MKTAYIAKQRQ' looks like a protein sequence"):
        read(text, molecule=NUCLEOTIDE)


@pytest.mark.parametrize(("line_end", "last_line"), [(b"\n", b""), (b"", b""), (b"\n", b"; a comment")])
def test_a_chromosome_is_held_no_more_than_three_times(line_end, last_line):
    text = b">a\n" + (b"ACGT" * 250 + line_end) * 4000 + b"acgt\n" + last_line
    reader = FastaReader(io.BytesIO(text), NUCLEOTIDE, pytest.fail)
    tracemalloc.start()
    (record,) = reader
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak < 3.5 * len(record.codes)


def test_a_warning_names_only_the_first_positions():
    warnings = []
    read(">a\nM\n" + "M?" * 1000, warnings)
    assert warnings[0].endswith("36, 38, 40, ...")


def test_blank_blocks_before_the_first_record_count_as_lines(monkeypatch):
    monkeypatch.setattr("cyblast.api.inputs.textfile._BLOCK_SIZE", 2)
    assert [records("\n" * 9 + text)[0].line for text in (">a\nM", "@a\nM\n+\nI")] == [10, 10]
