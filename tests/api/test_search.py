import itertools

import pytest
from Bio import SeqIO

from cyblast.api import BlastWarning, DatabaseError, OptionError, SequenceError, blastn, blastp, tblastn
from support.examples import GENE, NUCLEOTIDE_QUERIES, NUCLEOTIDES, PROTEINS, QUERIES, QUERY, SUBJECT


def summary(results):
    return [(result.id, [(hit.id, [hsp.score for hsp in hit.hsps]) for hit in result.hits]) for result in results]


def test_a_pair_gives_the_alignment_of_blast_plus():
    (result,) = blastp([QUERY], subjects=[SUBJECT], comp_based_stats=0)
    hsp = result.hits[0].hsps[0]
    assert (hsp.score, hsp.length, hsp.mismatches, hsp.gap_openings) == (274, 109, 42, 2)
    assert (hsp.evalue, hsp.bit_score) == pytest.approx((7.16709e-38, 110.153), rel=1e-5, abs=0)
    assert hsp.aligned_query.replace("-", "") == QUERY[hsp.query_start - 1 : hsp.query_end]


def test_db_gencode_applies_to_subject_sequences():
    """TGA is a stop in the standard code, and tryptophan in that of Mycoplasma."""
    protein, gene = "MKWAYWAKWQWISFW", "ATGAAATGAGCGTATTGAGCGAAATGACAGTGAATTAGCTTTTGA"
    (standard,), (mycoplasma,) = (
        tblastn([protein], subjects=[gene], db_gencode=code, comp_based_stats=0, evalue=1e-5) for code in (1, 4)
    )
    assert (standard.hits, mycoplasma.hits[0].hsps[0].aligned_subject) == ((), protein)


def test_records_give_the_same_results_as_their_file():
    from_file = summary(blastp(QUERIES, PROTEINS))
    assert summary(blastp(SeqIO.parse(QUERIES, "fasta"), PROTEINS, num_threads=3)) == from_file
    assert [name for name, hits in from_file if hits] == [record.id for record in SeqIO.parse(QUERIES, "fasta")]


def test_unusable_queries_warn_and_keep_their_places():
    with pytest.warns(BlastWarning) as caught:
        results = list(blastp(["", "XXXXXXXX", QUERY, "WWWHHHPPPCCC"], subjects=[SUBJECT], evalue=1e-5))
    assert [len(result.hits) for result in results] == [0, 0, 1, 0]
    assert [len(result.warnings) for result in results] == [1, 1, 0, 0]
    assert [str(warning.message)[:18] for warning in caught] == ["Query_1: Sequence ", "Query_2: Could not"]


def test_unusable_nucleotide_queries_warn_and_keep_their_places():
    with pytest.warns(BlastWarning):
        results = list(blastn(["N" * 40, "", GENE], subjects=[GENE]))
    assert [(len(result.hits), len(result.warnings)) for result in results] == [(0, 1), (0, 1), (1, 0)]


def test_nucleotide_records_give_the_same_results_as_their_file():
    from_file = summary(blastn(NUCLEOTIDE_QUERIES, NUCLEOTIDES))
    assert summary(blastn(SeqIO.parse(NUCLEOTIDE_QUERIES, "fasta"), NUCLEOTIDES, num_threads=3)) == from_file
    assert all(hits for _, hits in from_file)


def test_proteins_are_refused_as_nucleotide_queries():
    with pytest.raises(SequenceError, match="looks like a protein"):
        list(blastn(QUERIES, NUCLEOTIDES))


def test_a_mask_that_the_database_lacks_changes_nothing():
    with pytest.warns(BlastWarning, match="Subject mask not found"):
        masked = summary(blastn(NUCLEOTIDE_QUERIES, NUCLEOTIDES, db_hard_mask="repeats"))
    assert masked == summary(blastn(NUCLEOTIDE_QUERIES, NUCLEOTIDES))


def test_queries_are_read_only_as_results_are_taken():
    results = blastp(itertools.repeat(QUERY), subjects=[SUBJECT])
    assert [result.id for result in itertools.islice(results, 2)] == ["Query_1", "Query_2"]


@pytest.mark.parametrize(
    ("arguments", "error"),
    [
        ({"database": PROTEINS, "evalue": 0}, OptionError),
        ({}, OptionError),
        ({"database": PROTEINS, "subjects": PROTEINS}, OptionError),
        ({"database": PROTEINS, "subject_loc": (1, 5)}, OptionError),
        ({"subjects": PROTEINS, "db_soft_mask": 21}, OptionError),
        ({"database": "missing"}, DatabaseError),
        ({"database": PROTEINS, "queries": "missing.fa"}, FileNotFoundError),
    ],
)
def test_mistakes_raise_at_the_call(arguments, error):
    with pytest.raises(error):
        blastp(**{"queries": QUERIES, **arguments})
