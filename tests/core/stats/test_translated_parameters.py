import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.options import DatabaseSize, Linking, SearchOptions, Translation
from cyblast.core.query_info import QueryInfo
from cyblast.core.stats.translated_parameters import TranslatedParameters
from support.codons import STANDARD
from support.proteins import QUERY, block_of, prepare

SIZE = DatabaseSize(30_000_000, 100_000, 30)
BLASTX, TBLASTN = Translation(STANDARD, None), Translation(None, STANDARD)


def context_of(translation, protein=QUERY, **options):
    parameters = TranslatedParameters(SearchOptions(translation=translation, **options), scoring_system(), SIZE)
    queries = QueryInfo(block_of([protein]), (1 if translation.query_code else 0,))
    parameters.apply_to(queries)
    return queries[0]


def test_translated_subjects_count_a_third_of_their_letters():
    _, proteins = prepare([QUERY], DatabaseSize(10_000_000, 100_000, 10))
    assert context_of(TBLASTN)["search_space"] == proteins[0]["search_space"]


def test_the_lambda_of_a_frame_is_at_most_that_of_an_average_protein():
    assert context_of(TBLASTN, "WC" * 50)["ungapped_lambda"] > 0.33
    assert context_of(BLASTX, "WC" * 50)["ungapped_lambda"] == pytest.approx(0.3176, abs=1e-4)


def test_linking_keeps_weaker_hsps():
    linked = context_of(BLASTX, linking=Linking(40, 0.1))
    assert 0 < linked["gapped_cutoff"] < context_of(BLASTX)["gapped_cutoff"]
