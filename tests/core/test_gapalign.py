import random
import re

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.gapalign import GapAligner
from cyblast.core.letters.alphabet import encode
from support.proteins import QUERY, SUBJECT, mutant, random_protein, score_of_rows

pytestmark = pytest.mark.parametrize("backend", available_backends())


def extend(backend, query, subject, seed, drop=38, mode="traced"):
    return GapAligner(Backend(backend)).extend_seed(scoring_system(), encode(query), encode(subject), seed, drop, mode)


def rows(query, subject, path):
    query, subject, columns = iter(query), iter(subject), re.sub(r"(\d+)(.)", lambda m: m[2] * int(m[1]), path)
    return (
        "".join("-" if kind == "D" else next(query) for kind in columns),
        "".join("-" if kind == "I" else next(subject) for kind in columns),
    )


def test_a_known_alignment(backend):
    assert extend(backend, QUERY, SUBJECT, (37, 37), mode="scored")[0] == (274, 0, 106, 0, 105)
    assert extend(backend, QUERY, SUBJECT, (37, 37), drop=64) == ((274, 0, 106, 0, 105), "46M4I27M3D29M")


def test_paths_have_their_scores(backend):
    for seed in range(100):
        rng = random.Random(seed)
        query = random_protein(rng, 200)
        subject = mutant(rng, query[:100]) + query[100:105] + mutant(rng, query[105:])
        start = 102, subject.index(query[100:105]) + 2
        (score, q0, q1, s0, s1), path = extend(backend, query, subject, start, drop=64)
        aligned = rows(query[q0:], subject[s0:], path)
        assert [row.replace("-", "") for row in aligned] == [query[q0:q1], subject[s0:s1]]
        assert score_of_rows(*aligned, scoring_system()) == score


def test_ties_put_gaps_near_the_seed_on_both_sides(backend):
    query, subject = "WWCAAAAHWHAAAACWW", "WWCAAAHWHAAACWW"
    assert extend(backend, query, subject, (8, 7))[1] == "6M1I3M1I6M"


def test_a_gap_at_an_end_is_removed_and_refunded(backend):
    assert extend(backend, "PGGWWCWW", "DWWCWW", (0, 0)) == ((53, 3, 8, 1, 6), "5M")
    assert extend(backend, "PGGWWCWW", "DWWCWW", (0, 0), mode="scored")[0] == (40, 1, 8, 1, 6)


def test_the_restricted_form_has_gaps_only_every_ten_letters(backend):
    def scores(before_gap):
        head, tail = QUERY[: before_gap + 1], QUERY[70:100]
        pair = head + tail, head + "PPP" + tail
        return [extend(backend, *pair, (0, 0), mode=mode)[0][0] for mode in ("scored", "restricted")]

    ordinary, restricted = scores(20)
    assert restricted == ordinary
    ordinary, restricted = scores(25)
    assert restricted < ordinary
