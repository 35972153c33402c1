import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.engine import Engine
from cyblast.core.options import RELEASES, SearchOptions, Translation
from support import nucleotides, proteins
from support.codons import STANDARD, gene_of
from support.proteins import QUERY, SUBJECT

STAGES = [{"composition_mode": 0}, {"composition_mode": 2}, {"use_sw_tback": True}]


def search(query, subject, translation, **options):
    block = (nucleotides if translation.query_code else proteins).block_of([query])
    source = (nucleotides if translation.subject_code else proteins).source_of([subject])
    settings = SearchOptions(translation=translation, evalue=1e-5, **options)
    engine = Engine(settings, scoring_system(), source, proteins.size_of([subject]), Backend(None))
    return engine.search(block).alignments[0]


@pytest.mark.parametrize("options", STAGES)
@pytest.mark.parametrize("frame", [1, 2, 3, -1, -2, -3])
@pytest.mark.parametrize("translation", [Translation(STANDARD, None), Translation(None, STANDARD)])
def test_a_gene_in_any_frame_aligns_as_its_protein_does(translation, frame, options):
    (expected,) = proteins.search([QUERY], [SUBJECT], evalue=1e-5, **options)
    if translation.query_code:
        found, side = search(in_frame(QUERY, frame), SUBJECT, translation, **options), "query_frame"
    else:
        found, side = search(QUERY, in_frame(SUBJECT, frame), translation, **options), "subject_frame"
    assert (len(found), found[0][side], found.rows(0)) == (1, frame, expected.rows(0))


def in_frame(protein, frame):
    dna = "C" * (abs(frame) - 1) + gene_of(protein)
    return dna if frame > 0 else nucleotides.reverse_complement(dna)


@pytest.mark.parametrize(("release", "count"), [("2.12", 1), ("2.17", 2)])
def test_only_2_12_takes_equal_corners_in_different_frames_for_the_same(release, count):
    gene = gene_of(QUERY[:30])
    subject = gene + nucleotides.reverse_complement(gene)
    found = search(QUERY[:30], subject, Translation(None, STANDARD), composition_mode=0, release=RELEASES[release])
    assert len(found) == count
