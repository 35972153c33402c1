import gzip
import io
import re
from array import array

import pytest

from cyblast.api.errors import PssmError
from cyblast.api.psi.asn1 import asn1_binary, asn1_text, read_record
from cyblast.api.psi.record import NO_SCORE
from cyblast.api.scoring.matrices import scoring_system
from support.pssms import CHECKPOINT, entry, worked_record

TEXT = CHECKPOINT.read_text()


def read(content):
    return read_record(io.BytesIO(content if isinstance(content, bytes) else content.encode()))


def test_a_file_of_blast_plus_is_read_and_written_back_unchanged():
    record = read_record(CHECKPOINT)
    assert (record.defline.title, len(record.codes), record.matrix) == ("piece of EF-P", 40, "BLOSUM62")
    assert asn1_text(record) == TEXT


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.encode("utf-16"),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_ordinary_variants_of_a_file_are_read(change):
    assert read(change(TEXT)) == read(TEXT)


def test_binary_holds_all_that_text_does():
    record = worked_record()._replace(scaling_factor=100, word_threshold=9.5)
    assert read(asn1_binary(record)) == read(asn1_text(record))
    assert read(asn1_binary(record))[-2:] == (100, 9.5)


def test_a_table_by_rows_with_26_letters_is_read():
    scores = ", ".join(str(10 * row + column) for row in range(26) for column in range(2))
    record = read(
        """PssmWithParameters ::= { pssm { numRows 26, numColumns 2, byRow TRUE,
        query seq { id { local id 7 }, inst { repr raw, mol aa, length 2, seq-data ncbieaa "MK" } },
        finalData { scores { SCORES }, lambda { 0, 10, 0 }, kappa { 0, 10, 0 }, h { 0, 10, 0 } } } }
        """.replace("SCORES", scores)
    )
    assert [entry(record.scores, 1, letter) for letter in "ABJ"] == [11, 21, NO_SCORE]
    assert (record.frequencies, record.gapped) == (None, None)


def test_frequencies_alone_give_the_same_scores():
    record = read(TEXT)
    assert read(asn1_text(record._replace(scores=None))).with_scores(scoring_system()).scores == record.scores


def test_xml_is_read():
    scores = "".join(f"<PssmFinalData_scores_E>{score}</PssmFinalData_scores_E>" for score in range(28))
    xml = f"""<?xml version="1.0"?><PssmWithParameters><PssmWithParameters_pssm><Pssm>
    <Pssm_isProtein value="true"/><Pssm_numRows>28</Pssm_numRows><Pssm_numColumns>1</Pssm_numColumns>
    <Pssm_query><Seq-entry><Seq-entry_seq><Bioseq><Bioseq_id><Seq-id><Seq-id_local><Object-id>
    <Object-id_str>12</Object-id_str></Object-id></Seq-id_local></Seq-id></Bioseq_id><Bioseq_inst><Seq-inst>
    <Seq-inst_repr value="raw"/><Seq-inst_mol value="aa"/><Seq-inst_length>1</Seq-inst_length><Seq-inst_seq-data>
    <Seq-data><Seq-data_ncbistdaa><NCBIstdaa>0C</NCBIstdaa></Seq-data_ncbistdaa></Seq-data></Seq-inst_seq-data>
    </Seq-inst></Bioseq_inst></Bioseq></Seq-entry_seq></Seq-entry></Pssm_query>
    <Pssm_finalData><PssmFinalData><PssmFinalData_scores>{scores}</PssmFinalData_scores>
    <PssmFinalData_lambda>0.267</PssmFinalData_lambda><PssmFinalData_kappa>4e-2</PssmFinalData_kappa>
    </PssmFinalData></Pssm_finalData></Pssm></PssmWithParameters_pssm></PssmWithParameters>"""
    record = read(xml)
    assert (record.defline.given_id, record.codes, record.gapped) == ("12", b"\x0c", (0.267, 0.04, 0.0))
    assert record.scores == array("i", range(28))
    with pytest.raises(PssmError, match="line 8: this XML is malformed"):
        read(xml.replace("</PssmFinalData_scores>", "</wrong>"))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("isProtein TRUE", "isProtein FALSE", "a PSSM of nucleotides"),
        ("numRows 28", "numRows 20", "numRows must be from 26 to 28"),
        ("numColumns 40", "numColumns 41", "41 columns, and its query has 40 letters"),
        ("scores {", "scores { 1,", "scores has 1121 values, but 40 columns need 1120"),
        ("-32768", "99999", "scores must be from -32768 to 32767"),
        ("-32768", "low", "must be an integer"),
        ("{ 0, 10, 0 }", "{ -1, 10, 0 }", "freqRatios must be from 0"),
        ("{ 267, 10, -3 }", "PLUS-INFINITY", "lambda must be from 0.0001 to 100"),
        ("{ 267, 10, -3 }", "{ 1, 10, -300 }", "lambda must be from 0.0001 to 100"),
        ("numRows 28", f"numRows {2**63}", "must be an integer of at most 64 bits"),
    ],
)
def test_a_malformed_file_is_refused_with_its_line(old, new, cause):
    line = TEXT.count("\n", 0, TEXT.index(old)) + 1
    with pytest.raises(PssmError, match=f"input, line {line}: .*{re.escape(cause)}"):
        read(TEXT.replace(old, new, 1))


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "is empty"),
        (TEXT[:5000], "truncated"),
        (">q\nMKW\n", "not ASN.1"),
        ("\nLast position-specific scoring matrix", "use the file of -out_pssm"),
        (b"\x30\x80\xa0\x80", "byte 4: .*truncated"),
    ],
    ids=range(5),
)
def test_other_files_are_refused(content, cause):
    with pytest.raises(PssmError, match=cause):
        read(content)


@pytest.mark.parametrize(
    ("xml", "cause"),
    [
        ("<!DOCTYPE a [<!ENTITY b 'c'>]><a>&b;</a>", "the entity b is declared"),
        ("<?xml version='1.0' encoding='other'?><a/>", "the encoding of this XML cannot be read"),
    ],
)
def test_xml_that_needs_more_than_its_text_is_refused(xml, cause):
    with pytest.raises(PssmError, match=f"input, line 1: {cause}"):
        read(xml)


def test_a_binary_file_may_be_compressed():
    assert read(gzip.compress(asn1_binary(worked_record()))).scores == worked_record().scores
