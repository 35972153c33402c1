import pytest
from Bio import SeqIO

from cyblast.api import QueryResult, blastx, tblastx
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.reports.report import SearchInfo
from cyblast.api.results.finding import findings_of
from cyblast.api.settings import resolve
from cyblast.api.subjects import read_subjects
from support.examples import GENE_QUERIES, GENES, QUERIES, QUERY, handmade_batch


def handmade_result(program, subjects, hsps, **options):
    settings = resolve(program, options, pytest.fail)
    (finding,) = findings_of(handmade_batch(settings, subjects, hsps), SearchInfo(program, settings, subjects))
    return QueryResult(finding)


@pytest.fixture
def result():
    subjects = read_subjects(
        [QUERY, QUERY[:50]], location=(20, 90), lcase_masking=False, parse_deflines=False, warn=pytest.fail
    )
    hsps = [(1, 2, 5, "MKIA--WC", "MKVGHHW-"), (1, 30, 0, "AA", "AA"), (0, 0, 0, "W", "W")]
    return handmade_result("blastp", subjects, hsps, query_loc=(11, 60))


def test_hsps_are_grouped_by_subject_in_report_order(result):
    assert [(hit.length, len(hit.hsps)) for hit in result.hits] == [(50, 2), (len(QUERY), 1)]
    assert repr(result) == "<QueryResult 'Query_1': 2 hits>"


def test_coordinates_count_from_one_along_the_whole_sequences(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.query_start, hsp.query_end, hsp.subject_start, hsp.subject_end) == (13, 18, 26, 32)
    assert hsp.subject_strand is None


def test_the_subject_runs_backward_on_the_minus_strand():
    subjects = read_subjects(
        ["ACGT" * 20], location=(20, 70), lcase_masking=False, parse_deflines=False, warn=print, molecule=NUCLEOTIDE
    )
    hsps = [(0, 2, 5, "ACRNT", "ACANT", strand) for strand in (1, -1)]
    result = handmade_result("blastn", subjects, hsps)
    assert [
        (hsp.subject_strand, hsp.query_start, hsp.subject_start, hsp.subject_end) for hsp in result.hits[0].hsps
    ] == [
        ("plus", 3, 26, 30),
        ("minus", 3, 30, 26),
    ]
    assert result.hits[0].hsps[0].positives == 4


def translated(record, start, end, frame):
    """What a reader makes of a report's coordinates and frame."""
    if frame < 0:
        record, start, end = record.reverse_complement(), len(record) + 1 - start, len(record) + 1 - end
    assert (start - 1) % 3 + 1 == abs(frame)
    return record.seq[start - 1 : end].translate()


def test_frames_and_coordinates_lead_to_the_aligned_letters():
    query, subject = next(SeqIO.parse(GENE_QUERIES, "fasta")), next(SeqIO.parse(GENES, "fasta"))
    (result,) = tblastx(query, subjects=subject, query_loc=(12, 700), subject_loc=(101, 1000))
    hsps = result.hits[0].hsps
    assert {hsp.query_frame for hsp in hsps} == {hsp.subject_frame for hsp in hsps} == {1, 2, 3, -1, -2, -3}
    for hsp in hsps:
        assert translated(query, hsp.query_start, hsp.query_end, hsp.query_frame) == hsp.aligned_query
        assert translated(subject, hsp.subject_start, hsp.subject_end, hsp.subject_frame) == hsp.aligned_subject
        assert hsp.subject_strand == ("plus" if hsp.subject_frame > 0 else "minus")


@pytest.mark.parametrize(("sum_stats", "linked", "evalues"), [(True, 2, 1), (False, 1, 2)])
def test_the_halves_of_a_gene_with_a_frame_shift_are_linked(sum_stats, linked, evalues):
    gene = str(next(SeqIO.parse(GENE_QUERIES, "fasta")).seq)
    (result,) = blastx([gene[:350] + gene[351:]], subjects=QUERIES, evalue=1e-5, sum_stats=sum_stats)
    hsps = result.hits[0].hsps
    assert sorted((hsp.query_frame, hsp.subject_frame, hsp.linked_count) for hsp in hsps) == [
        (2, None, linked),
        (3, None, linked),
    ]
    assert len({hsp.evalue for hsp in hsps}) == evalues


def test_columns_are_counted(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.aligned_query, hsp.aligned_subject) == ("MKIA--WC", "MKVGHHW-")
    assert (hsp.length, hsp.identities, hsp.positives, hsp.mismatches, hsp.gaps, hsp.gap_openings) == (8, 3, 4, 2, 3, 2)


def test_the_cigar_and_the_midline_follow_the_rows(result):
    hsp = result.hits[0].hsps[0]
    assert (hsp.cigar, hsp.midline) == ("4M2D1M1I", "MK+   W ")
