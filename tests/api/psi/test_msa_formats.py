import io

import pytest

from cyblast.api.errors import PssmError
from cyblast.api.psi.msa_formats import read_rows

FORMS = {
    "fasta": ">first\nMKWV\nTF\n\n>second\r\nMR-V.F\r\n",
    "a3m": ">first\nMKWVTF\n>second\nMRaa-V-Fg\n",
    "clustal": "CLUSTAL W (1.83)\n\nfirst  MKWV 4\nsecond MR-V 3\n       *: *\n\nfirst  TF\nsecond -F\n",
    "clustal without heading": "first  MKWVTF\nsecond MR-V-F\n       *: * *\n",
    "stockholm": "# STOCKHOLM 1.0\n#=GF ID x\nfirst MKWVTF\nsecond MR.V-F\n#=GC RF xxxxxx\n//\n",
    "phylip interleaved": " 2 6\nfirst     MKW V\nsecond    MR- V\n\nTF\n-F\n",
    "phylip sequential": "2 6\nfirst MKWV\nTF\nsecond MR-V\n-F\n",
}


@pytest.mark.parametrize("text", FORMS.values(), ids=FORMS)
def test_all_formats_give_the_same_rows(text):
    assert [row[:2] for row in read_rows(io.StringIO(text))] == [("first", "MKWVTF"), ("second", "MR-V-F")]


def test_a_strict_phylip_name_may_run_into_the_letters():
    rows = read_rows(io.StringIO("2 3\nfirst nameMKW\nsecond    MRW\n"))
    assert [row[:2] for row in rows] == [("first name", "MKW"), ("second", "MRW")]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n", "input is empty"),
        (">a\nMKW\n>b\nM1W\n", "line 4: '1' at position 2 is neither"),
        ("CLUSTAL\n\na  MK%\n", "line 3: '%' at position 6"),
        ("CLUSTAL\n\nalone\n", "line 3: expected a name and then letters"),
        ("3 3\na MKW\nb MRW\n", "line 1: it announces 3 sequences"),
        ("2 3\na MKW\nb MR\n", "line 3: b has 2 columns"),
        ("3 2\na M\nK\nb M\nR\n", "line 3: K has 0 columns"),  # and is not taken for two rows
        ("MKW\nMRW\n", "line 1: this is not an alignment"),
        ("a\0b", "binary data"),
    ],
)
def test_a_malformed_file_is_refused_with_its_place(text, message):
    with pytest.raises(PssmError, match=message):
        read_rows(io.StringIO(text))
