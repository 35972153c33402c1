"""The cell-by-cell rule against a full table in Python, and the vector kernels against that rule."""

import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.gapalign import GapAligner
from cyblast.core.letters.alphabet import encode
from cyblast.core.stats.scoring import ScoringSystem
from support.proteins import VECTOR_BACKENDS, awkward_protein, mutant, random_protein

DEAD = float("-inf")


def scaled(name, factor, gaps=None):
    """With some noise, as composition adjustment leaves a matrix."""
    scoring, rng = scoring_system(name), random.Random(factor)
    scores = [[max(factor * s + rng.randint(0, factor // 2), -32768) for s in row] for row in scoring.scores]
    for code in range(28):
        scores[code][0] = scores[0][code] = -32768
    gap_open, gap_extend = gaps or (factor * scoring.gap_open, factor * scoring.gap_extend)
    return ScoringSystem(name, scores, gap_open, gap_extend, [1] * 7, [1] * 7, scoring.background_frequencies)


def full_table(scoring, rows, columns, drop):
    """The score and extent of an outward alignment."""
    first, extend, matrix = scoring.gap_open + scoring.gap_extend, scoring.gap_extend, scoring.scores
    above = [0] + [-scoring.gap_open - j * extend for j in range(1, len(columns) + 1)]
    above = [score if score >= -drop else DEAD for score in above]
    above[max(j for j, score in enumerate(above) if score > DEAD)] = DEAD  # never left diagonally
    down, best = [DEAD] * len(above), (0, 0, 0)
    for i, letter in enumerate(rows, 1):
        row, along = [], DEAD
        for j in range(len(above)):
            down[j] = max(above[j] - first, down[j] - extend)
            along = max(row[j - 1] - first, along - extend) if j else DEAD
            score = max(above[j - 1] + matrix[letter][columns[j - 1]] if j else DEAD, down[j], along)
            if score < best[0] - drop:
                score = down[j] = along = DEAD
            best = (score, i, j) if score > best[0] else best
            row.append(score)
        above = row
    return best


def related_pair(rng, length):
    query = (awkward_protein if rng.random() < 0.5 else random_protein)(rng, length)
    subject = mutant(rng, query, rng.choice([0, 0.2, 0.5, 0.7, 1]), rng.choice([0, 0.02, 0.1]))
    position = rng.randrange(length)
    return encode(query), encode(subject), (position, min(position, len(subject) - 1))


@pytest.mark.parametrize("drop", [12, 20, 38])
def test_plain_rule_equals_the_full_table(drop):
    scoring, aligner = scoring_system(), GapAligner(Backend("scalar"))
    for seed in range(60):
        query, subject, _ = related_pair(random.Random(seed), 70)
        ends = len(query) - 1, len(subject) - 1
        (score, query_start, _, subject_start, _), _ = aligner.extend_seed(
            scoring, query, subject, ends, drop, "scored"
        )
        found = score, len(query) - query_start, len(subject) - subject_start
        assert found == full_table(scoring, query[::-1], subject[::-1], drop), seed


SYSTEMS = {
    "bytes": (scoring_system(), [1, 13, 24, 38, 64, 93]),
    "bytes, dear gaps": (scoring_system("PAM250", (13, 3)), [16, 50, 75]),
    "bytes, cheap gaps": (scaled("BLOSUM62", 1, gaps=(1, 1)), [2, 15, 38]),
    "wide drop": (scoring_system("PAM30"), [88, 89, 400, 30000]),
    "scaled": (scaled("BLOSUM62", 32), [384, 1200, 2076]),
    "near the limit of 16 bits": (scaled("BLOSUM45", 200), [8000, 23000, 24000, 10**6]),
}


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
@pytest.mark.parametrize("system", SYSTEMS)
@pytest.mark.parametrize("mode", ["traced", "scored", "restricted"])
def test_vector_kernel_equals_the_plain_rule(backend, system, mode):
    (scoring, drops), plain, vector = SYSTEMS[system], GapAligner(Backend("scalar")), GapAligner(Backend(backend))
    for seed in range(400):
        rng = random.Random(seed)
        case = *related_pair(rng, rng.choice([1, 2, 15, 16, 17, 31, 32, 33, 64, 150, 500])), rng.choice(drops), mode
        assert vector.extend_seed(scoring, *case) == plain.extend_seed(scoring, *case), seed


@pytest.mark.parametrize("backend", VECTOR_BACKENDS)
def test_long_alignments_and_wide_bands_outgrow_the_first_buffers(backend):
    rng, scoring = random.Random(0), scaled("BLOSUM62", 32)
    protein = random_protein(rng, 3000) + "QP" * 600 + random_protein(rng, 2000)
    case = encode(protein), encode(protein[:100] + mutant(rng, protein[100:])), (50, 50), 20000
    expected = GapAligner(Backend("scalar")).extend_seed(scoring, *case)
    assert expected[0][2] > 6000
    assert GapAligner(Backend(backend)).extend_seed(scoring, *case) == expected
