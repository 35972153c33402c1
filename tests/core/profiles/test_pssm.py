import random

import pytest
from pytest import approx

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.engine import Engine
from cyblast.core.letters.alphabet import encode
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.profiles.pssm import NoStatisticsError, Pssm, PssmScorer
from support.proteins import awkward_protein, block_of, box, mutant, random_protein, source_of
from support.pssms import entry, worked_record

SCORER = PssmScorer(scoring_system())
MATRIX = scoring_system().scores


def found(query, subjects, scores, backend=None, **options):
    pssm, options = scores and Pssm(scores), SearchOptions(composition_mode=0, iterated=True, **options)
    size = DatabaseSize(10**7, 30_000)
    engine = Engine(options, scoring_system(), source_of(subjects), size, Backend(backend), pssm)
    (alignments,) = engine.search(block_of([query])).alignments
    return [(hsp["oid"], hsp["score"], box(hsp)) for hsp in alignments]


def test_scores_and_statistics_are_those_of_blast_plus():
    record = worked_record()
    fine = SCORER.fine_scores(record.codes, record.frequencies)
    assert [entry(fine, column, "A") for column in (0, 3, 6)] == [-204, -166, -219]
    scores = SCORER.scores(record.codes, record.frequencies)
    assert [entry(scores, 3, letter) for letter in "ARNIVXB"] == [-1, -3, -4, 3, 4, -1, -32768]
    ungapped, gapped = SCORER.statistics(record.codes, scores)
    assert ungapped == approx((0.317477797552392, 0.154609453294064, 0.479277154359965), rel=1e-13)
    assert gapped == approx((0.267, 0.0473213648337101, 0.14), rel=1e-13)


@pytest.mark.parametrize(("query", "frequency"), [("XX", 0.0), ("AC", 0.5)])
def test_scores_that_cannot_gain_or_cannot_lose_are_refused(query, frequency):
    with pytest.raises(NoStatisticsError):
        SCORER.scores(encode(query), [frequency] * 56)


@pytest.mark.parametrize("backend", available_backends())
@pytest.mark.parametrize("options", [{}, {"window_size": 0}, {"use_sw_tback": True}])
def test_the_rows_replace_the_letters_in_every_stage(backend, options):
    rng = random.Random(1)
    hidden, decoy = random_protein(rng, 150), random_protein(rng, 150)
    subjects = [decoy, *(mutant(rng, hidden, 0.4) for _ in range(6))]
    scores = [score for code in encode(hidden) for score in MATRIX[code]]
    expected = found(hidden, subjects, None, backend, evalue=1e-6, **options)
    assert len(expected) >= 6
    assert found(decoy, subjects, scores, backend, evalue=1e-6, **options) == expected


@pytest.mark.parametrize("spread", [2, 40])  # the larger is too much for the sweep
def test_all_backends_agree_on_arbitrary_scores(spread):
    rng = random.Random(spread)
    query = awkward_protein(rng, 500)
    subjects = [mutant(rng, query, 0.6) for _ in range(8)]
    scores = [score + (rng.random() < 0.03) * rng.randint(0, spread) for c in encode(query) for score in MATRIX[c]]
    first, *others = (found(query, subjects, scores, backend) for backend in available_backends())
    assert first
    assert all(other == first for other in others)


def test_tables_of_the_wrong_size_or_range_are_refused():
    with pytest.raises(ValueError, match="28 scores"):
        Pssm([1] * 27)
    with pytest.raises(ValueError, match="16 bits"):
        Pssm([40_000] * 28)
    with pytest.raises(ValueError, match="a column for each letter"):
        found("ACD", ["ACD"], [1] * 28)


def test_the_pieces_of_a_split_query_are_scored_with_the_matrix_as_in_blast_plus():
    rng = random.Random(3)
    hidden, decoy = random_protein(rng, 700), random_protein(rng, 700)
    scores = [score for code in encode(hidden) for score in MATRIX[code]]
    assert found(decoy, [hidden], scores, evalue=1e-6)
    assert not found(decoy, [hidden], scores, evalue=1e-6, chunk_size=400)
