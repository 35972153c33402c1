import pytest
from Bio import SeqIO

from cyblast.api.search import Search
from cyblast.api.settings import resolve
from support.examples import GENE, GENE_QUERIES, QUERY


def masks_of(program, query, **options):
    subject = GENE if program == "blastn" else QUERY
    (batch,) = Search(resolve(program, options, pytest.fail), [query], None, [subject], pytest.fail).batches()
    return batch.masks(0)


def test_masks_of_seg_that_only_touch_stay_apart():
    """As BLAST+ lists them in format 15."""
    masks = masks_of("blastx", list(SeqIO.parse(GENE_QUERIES, "fasta"))[1])
    assert masks[2][2:4] == [(313, 353), (355, 386)]


@pytest.mark.parametrize("strand", ["plus", "minus"])
def test_masks_count_along_the_plus_strand_of_the_whole_query(strand):
    query = GENE[:15] + GENE[15:22].lower() + GENE[22:]
    assert masks_of("blastn", query, lcase_masking=True, strand=strand, query_loc=(11, 60)) == {0: [(15, 22)]}


def test_lower_case_masks_the_codons_that_it_touches():
    query = GENE[:13] + GENE[13:22].lower() + GENE[22:]
    masks = masks_of("blastx", query, lcase_masking=True, seg=False)
    assert (masks[1], masks[2], masks[-1]) == ([(12, 22)], [(13, 20)], [(15, 24)])
