"""The extension rules, seen through the plain seeder and against a direct reading of them in Python."""

import random

import pytest

from cyblast.core.letters.alphabet import encode
from cyblast.core.seeding.aa_replay import PlainSeeder
from support.proteins import QUERY, SUBJECT, mutant, random_protein, size_of, source_of
from support.seeding import words_of

SIZE = 3


def walk(scores, start, drop, stops_at_zero):
    """The best score, how many cells give it, and how many were passed before the one that ended the walk."""
    best, length, total = start, 0, start
    for taken, score in enumerate(scores):
        total += score
        if total > best:
            best, length = total, taken + 1
        if best - total >= drop or (stops_at_zero and total <= 0):
            return best, length, taken
    return best, length, len(scores)


def two_hit_segments(scores, hits, drop, window):
    armed, blocked_until = None, 0
    for hit in hits:
        if hit < blocked_until or (armed is not None and hit - armed < SIZE):
            continue
        if armed is None or hit - armed >= window:
            armed = hit
            continue
        pivot = hit + walk(scores[hit : hit + SIZE], 0, 1000, False)[1]
        score, left, _ = walk(scores[:pivot][::-1], 0, drop, False)
        right = 0
        if pivot - left <= armed + SIZE:
            score, right, passed = walk(scores[pivot:], score, drop, True)
            armed, blocked_until = None, pivot + passed - (SIZE - 1)
        else:
            armed = hit
        yield score, pivot - left, left + right


def reference_segments(words, query, subject, window):
    matrix, context = words.rule.scoring.scores, words.queries[0]
    for shift in range(-len(subject), len(query)):
        i, j = max(shift, 0), max(-shift, 0)
        scores = [matrix[a][b] for a, b in zip(encode(query[i:]), encode(subject[j:]), strict=False)]
        hits = [
            k
            for k in range(len(scores) - SIZE + 1)
            if sum(scores[k : k + SIZE]) >= 11 or query[i + k : i + k + SIZE] == subject[j + k : j + k + SIZE]
        ]
        for score, start, length in two_hit_segments(scores, hits, context["ungapped_drop"], window):
            if score >= context["ungapped_cutoff"]:
                yield 0, 0, score, i + start, j + start, length, 0


def segments(query, subject, subject_masks=None, **options):
    words = words_of([query], size_of([subject]), composition_mode=0, **options)
    return [found[2:6] for found in PlainSeeder(words).segments(source_of([subject], {0: subject_masks or []}))]


def test_the_best_segments_of_a_known_pair():
    assert segments(QUERY, SUBJECT)[:3] == [(128, 0, 0, 46), (92, 45, 41, 32), (90, 77, 76, 29)]


@pytest.mark.parametrize("window", [8, 40])
def test_two_hit_method_equals_the_reference(window):
    for seed in range(15):
        rng = random.Random(seed)
        query = random_protein(rng, 120)
        subject = mutant(rng, query, 0.5)
        words = words_of([query], size_of([subject]), window_size=window)
        found = PlainSeeder(words).segments(source_of([subject]))
        assert found
        assert sorted(found) == sorted(reference_segments(words, query, subject, window)), seed


def test_one_word_is_enough_only_for_the_one_hit_method():
    query, subject = QUERY[:40] + "PWCHP", "GGGGGWCHGGGG"
    assert segments(query, subject) == []
    assert segments(query, subject, window_size=0)[0] == (28, 41, 5, 3)


def test_one_hit_extends_both_ways_once():
    query, subject = QUERY[:30] + "GWWWWAXX", "PPWWWWAXX"
    on_diagonal = [found for found in segments(query, subject, window_size=0) if found[1] - found[2] == 29]
    assert on_diagonal == [(48, 31, 2, 5)]


def test_a_word_may_begin_on_the_last_masked_letter_of_a_subject():
    query, subject = QUERY[:40] + "PWCHP", "GGGGGWCHGGGG"
    options = {"window_size": 0, "threshold": 25}
    assert segments(query, subject, [(3, 6)], **options) == [(28, 41, 5, 3)]
    assert segments(query, subject, [(3, 7)], **options) == []


def test_the_one_hit_method_skips_a_subject_whose_first_word_is_masked():
    assert segments(QUERY, QUERY, [(2, 3)], window_size=0) == []
    assert segments(QUERY, QUERY, [(3, 4)], window_size=0) != []
    assert segments(QUERY, QUERY, [(2, 3)]) != []
