import io
import subprocess
import sys
from types import SimpleNamespace

import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.sequences import clip, defline_of, read_entries, short_name
from cyblast.core.letters.alphabet import encode


def read_sequences(source, role, molecule=PROTEIN, **options):
    entries = read_entries(source, role=role, molecule=molecule, **options)
    return (
        SimpleNamespace(number=number, defline=defline_of(header, role, number, molecule), codes=codes, lower_case=runs)
        for number, (header, codes, runs) in enumerate(entries, 1)
    )


def read(source, role="Query", parse=False, warn=pytest.fail):
    return list(read_sequences(source, role=role, parse_deflines=parse, warn=warn))


def headers(text, **options):
    return [(sequence.defline.seqid, sequence.defline.title) for sequence in read(io.StringIO(text), **options)]


def test_unparsed_headers_are_shown_as_typed_up_to_a_control_character():
    text = ">  sp|P12345.2|A  naïve, [a=b]  \nM\n>id\ttab\nM\n>\nM\n"
    expected = [("sp|P12345.2|A", "sp|P12345.2|A  naïve, [a=b]"), ("id", "id")]
    assert headers(text) == [*expected, ("Query_3", "")]
    assert headers(text, role="Subject") == [*expected, ("unnamed", "")]
    assert headers("MKV\n") == [("Query_1", "")]


def test_parsed_headers():
    text = "> NP_000509.1  beta \nM\n>id\ttab\ttitle\nM\n>\nM\n"
    assert headers(text, parse=True) == [("ref|NP_000509.1|", "beta"), ("id", "tab"), ("Query_1", "")]


def test_commas_in_a_parsed_id_are_replaced():
    warnings = []
    assert headers(">a,b c,d\nM\n", parse=True, warn=warnings.append) == [("a_b", "c,d")]
    assert "comma" in warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [("MKV\n", "line 1: Input doesn't start"), (">a\nM\n>gi|x\nM\n", "line 3: Could not construct")],
)
def test_headers_that_cannot_be_parsed(text, message):
    with pytest.raises(SequenceError, match=message):
        headers(text, parse=True)


def test_names_in_warnings():
    sequences = read(io.StringIO(f">{'a' * 26} b\n>{'a' * 27}\n>\n"))
    assert [short_name(sequence.defline) for sequence in sequences] == [
        f"Query_1 {'a' * 17}.. ",
        f"Query_2 {'a' * 27}",
        "Query_3",
    ]


def test_warnings_prefer_a_gi_and_show_no_version():
    sequences = read(io.StringIO(">gi|5|ref|NP_000005.2| a\nM\n>ref|NP_000006.2| b\nM\n>gnl|db|c\nM\n"), parse=True)
    assert [short_name(sequence.defline) for sequence in sequences] == ["5 a", "NP_000006 b", "db:c"]


def test_a_part_has_its_own_coordinates():
    [sequence] = read(["mKvlaAg"])
    assert clip(sequence.codes, sequence.lower_case, (3, 6)) == (encode("LAA"), [(0, 2)])
    assert clip(sequence.codes, [], None) == (encode("MKVLAAG"), [])


def test_a_missing_file_is_reported_at_the_call(tmp_path):
    with pytest.raises(FileNotFoundError):
        read_sequences(tmp_path / "missing.fa", role="Query", parse_deflines=False, warn=pytest.fail)


def test_a_file_is_read_only_as_far_as_needed():
    stream = io.BytesIO(b">a\nMKVLA\n" * 200_000)
    assert next(read_sequences(stream, role="Query", parse_deflines=False, warn=pytest.fail)).number == 1
    assert stream.tell() < len(stream.getvalue()) / 4


def test_nucleotides_are_warned_of_once():
    warnings = []
    assert len(read(["MKV", "ACGT" * 10, "ACGT" * 10], warn=warnings.append)) == 3
    assert warnings == ["Query_2: This looks like a nucleotide sequence, but is searched as a protein"]


@pytest.mark.parametrize("source", [Seq("MkvL"), MutableSeq("MkvL"), SeqRecord(Seq("MkvL")), ["Mk\r\nvL"]])
def test_objects(source):
    [sequence] = read(source)
    assert (sequence.codes, sequence.lower_case) == (encode("MKVL"), [(1, 3)])


@pytest.mark.parametrize("parse", [False, True])
def test_a_record_keeps_its_id(parse):
    records = [
        SeqRecord(Seq("M"), id="gi|not an id."),
        SeqRecord(Seq("M"), id="P12345", description="P12345 kinase"),
        SeqRecord(Seq("M"), id="P1", description="P12 homologue"),
    ]
    deflines = [sequence.defline for sequence in read(iter(records), parse=parse)]
    assert [(line.seqid, line.accver) for line in deflines] == [(record.id, record.id) for record in records]
    assert [line.title for line in deflines] == ["gi|not an id.", "P12345 kinase", "P1 P12 homologue"]


def test_gaps_in_objects_are_dropped_with_a_warning():
    warnings = []
    assert read(["M-K"], warn=warnings.append)[0].codes == encode("MK")
    assert warnings == ["Query_1: Ignoring the gap character '-'"]


@pytest.mark.parametrize(
    ("source", "error", "message"),
    [
        (["MKV", "query.fa"], SequenceError, "Query_2: '.' at position 6"),
        (Seq(None, length=5), SequenceError, "not defined"),
        (SeqRecord(None, id="a"), SequenceError, "Query_1 a: .* not defined"),
        ([5], TypeError, "type int"),
        (b"MKV", TypeError, "type bytes"),
        (None, TypeError, "type NoneType"),
    ],
)
def test_unusable_objects(source, error, message):
    with pytest.raises(error, match=message):
        read(source)


def test_reading_imports_no_slow_module():
    script = (
        "import sys; from cyblast.api.subjects import read_subjects;"
        "read_subjects(['MKV'], location=None, lcase_masking=False, parse_deflines=False, warn=print);"
        "print({'Bio', 'numpy', 'gzip', 'html'} & set(sys.modules))"
    )
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"


def nucleotides(source):
    return list(read_sequences(source, role="Query", parse_deflines=False, warn=pytest.fail, molecule=NUCLEOTIDE))


def test_nucleotide_objects():
    found = nucleotides([SeqRecord(Seq("ACGU" * 9), id="rna"), "acGN"])
    assert [(each.defline.seqid, NUCLEOTIDE.alphabet.decode(each.codes), each.lower_case) for each in found] == [
        ("rna", "ACGT" * 9, []),
        ("Query_2", "ACGN", [(0, 2)]),
    ]


@pytest.mark.parametrize(
    ("letters", "cause"), [("ACXT", "'X' at position 3 is not a nucleotide letter"), ("MEFLK", "looks like a protein")]
)
def test_objects_that_are_not_nucleotides_are_refused(letters, cause):
    with pytest.raises(SequenceError, match=f"Query_1: .*{cause}"):
        nucleotides([letters])
