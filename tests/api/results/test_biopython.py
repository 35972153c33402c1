import io

import pytest
from Bio import Blast, SearchIO, SeqIO
from Bio.Seq import Seq
from Bio.SeqRecord import SeqRecord

import cyblast.api
from cases.common import steps
from cyblast.api import blastp, blastx
from support.examples import GENE_QUERIES, QUERIES, QUERY, ROOT, SUBJECT
from support.searches import SEARCHES, hsps_of, results_of

VALUES = {"task": str, "evalue": float, "seg": "yes".__eq__}


def stored_search(program):
    """BLAST+'s XML, and our results for the same command."""
    first, _, xml = (ROOT / f"tests/expected/python_api/{program}.txt").read_text().partition("\n")
    ((_, _, *words),) = steps(first, ROOT)
    given = {flag[1:]: value for flag, value in zip(words[::2], words[1::2], strict=True) if flag != "-outfmt"}
    queries, database, subjects = (given.pop(name, None) for name in ("query", "db", "subject"))
    options = {name: VALUES.get(name, int)(value) for name, value in given.items()}
    search = getattr(cyblast.api, program)
    return xml, list(search(queries, database, subjects=subjects, release="2.12", **options))


def plain(value):
    """Biopython's objects cannot be compared, so this spells out all their attributes and items."""
    if isinstance(value, Seq):
        return len(value), [(start, str(value[start:stop])) for start, stop in value.defined_ranges]
    if hasattr(value, "tolist"):
        return value.tolist()
    if isinstance(value, dict):
        return {key: plain(item) for key, item in value.items()}
    items = [plain(item) for item in value] if isinstance(value, list | tuple) else None
    return (type(value), plain(vars(value)), items) if hasattr(value, "__dict__") else items or value


@pytest.mark.filterwarnings("ignore::cyblast.api.BlastWarning")
@pytest.mark.parametrize("program", SEARCHES)
def test_records_are_those_that_biopython_reads_from_blast_plus(program, monkeypatch):
    monkeypatch.chdir(ROOT)
    xml, results = stored_search(program)
    expected = list(Blast.parse(io.BytesIO(xml.encode())))
    assert any(expected)
    assert plain([result.to_biopython() for result in results]) == plain(expected)


@pytest.mark.parametrize("program", SEARCHES)
def test_a_query_keeps_its_whole_length_under_query_loc(program):
    result = results_of(program)[0]
    record = result.to_biopython()
    assert (len(record.query), record[0][0].score) == (result.length, result[0][0].score)


def test_searchio_results_hold_the_same_alignments():
    result = results_of("blastx")[0]
    converted = result.to_searchio()
    assert isinstance(converted, SearchIO.QueryResult)
    assert (converted.id, converted.hit_keys) == (result.id, [hit.id for hit in result])
    assert [(hsp.query_id, hsp.query_range, hsp.bitscore_raw) for hsp in converted.hsps] == [
        (result.id, (hsp.query_slice.start, hsp.query_slice.stop), hsp.score) for hsp in hsps_of([result])
    ]


def test_searchio_takes_bare_letters_and_subjects_of_one_name():
    (result,) = blastp(QUERY, [SeqRecord(Seq(letters), "twin one") for letters in (QUERY, SUBJECT)])
    converted = result.to_searchio()
    assert (converted.id, converted.hit_keys) == ("Query_1", ["twin one", "gnl|BL_ORD_ID|1"])


@pytest.mark.parametrize("program", SEARCHES)
def test_an_alignment_has_the_rows_of_its_hsp(program):
    for hsp in hsps_of(results_of(program)):
        alignment = hsp.to_alignment()
        assert (alignment[0], alignment[1]) == (hsp.aligned_subject, hsp.aligned_query)
        assert (alignment.target.id, alignment.query.id, alignment.score) == (hsp.subject_id, hsp.query_id, hsp.score)


def test_the_coordinates_of_an_alignment_fit_the_whole_sequences():
    hits = [hit for result in results_of("blastn") for hit in result]
    assert {hit[0].subject_strand for hit in hits} == {"plus", "minus"}
    for hit in hits:
        alignment = hit[0].to_alignment()
        alignment.target = hit.subject
        assert alignment[0] == hit[0].aligned_subject


def test_frame_shifts_are_refused():
    gene = next(SeqIO.parse(GENE_QUERIES, "fasta")).seq
    (result,) = blastx(gene[:350] + gene[351:], QUERIES, evalue=1e-5, frame_shift_penalty=15)
    assert "1/" in result[0][0].cigar or "1\\" in result[0][0].cigar
    for convert in (result.to_biopython, result.to_searchio, result[0][0].to_alignment):
        with pytest.raises(ValueError, match="frame shifts"):
            convert()
