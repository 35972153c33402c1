import math
import random
from collections import Counter
from functools import cache

import pytest

from cyblast.core.letters.seg import SegMasker

STANDARD = "ACDEFGHIKLMNPQRSTVWY"


def descending_counts(letters):
    return sorted(Counter(letter for letter in letters if letter in STANDARD).values(), reverse=True)


def entropy(window):
    counts = descending_counts(window)
    total = sum(counts)
    if len(window) - total > 2:
        return math.inf
    bits = 0.0
    for count in counts:
        bits -= count * math.log(count / total) / math.log(2)
    return bits / max(total, 1)


@cache
def log_factorial(n):
    return round(math.lgamma(n + 1), 6)


def improbability(stretch):
    counts = descending_counts(stretch)
    assignments, orders = log_factorial(20), log_factorial(len(stretch))
    for group in [*Counter(counts).values(), 20 - len(counts)] if counts else []:
        assignments -= log_factorial(group)
    for count in counts:
        orders -= log_factorial(count)
    return assignments + orders - len(stretch) * 2.9957322735539909


def trimmed(letters, start, stop):
    best, mask = 1, (start, stop)
    for length in range(stop - start, max(1, stop - start - 50), -1):
        for left in range(start, stop - length + 1):
            if (value := improbability(letters[left : left + length])) < best:
                best, mask = value, (left, left + length)
    return mask


def plain_seg(letters, window, low, high):
    """SEG with nothing carried from one window or stretch to the next."""
    entropies = [entropy(letters[start : start + window]) for start in range(len(letters) - window + 1)]
    masks, resume = [], 0
    while triggers := [start for start in range(resume, len(entropies)) if entropies[start] <= low]:
        first = last = triggers[0]
        while first > resume and entropies[first - 1] <= high:
            first -= 1
        while last + 1 < len(entropies) and entropies[last + 1] <= high:
            last += 1
        start, stop = trimmed(letters, first, last + window)
        if triggers[0] + window <= start:
            masks += [(first + a, first + b) for a, b in plain_seg(letters[first:start], window, low, high)[-1:]]
        masks.append((start, stop))
        resume = min(last + 1, stop)
    return masks


def patchy_protein(rng):
    alphabets = [rng.sample(STANDARD + "XXXBU*", rng.choice([1, 2, 3, 4, 6, 20])) for _ in range(rng.randint(1, 6))]
    return "".join("".join(rng.choices(alphabet, k=rng.randint(3, 22))) for alphabet in alphabets)


@pytest.mark.parametrize(
    ("letters", "parameters", "masks"),
    [
        ("MKTAYIAKQRQISFVKSHFSRQQQQQQPQQQQLEERLGLIEVQAPILSRVGDGT", (), [(21, 32)]),
        ("VVVVVVDDDPLLDAAAAAEEGVCCECGYEGEEMMMYDWWMYWYDWMMMWWWWWWW", (), [(18, 32), (32, 55)]),  # (0, 18) is lost
        ("MREEEERREERRREER", (10, 1, 1), [(1, 12), (6, 16)]),  # five of each letter count as more than 1 bit
        ("MKAAUKAKUKAAKKUU", (12, 1, 1.5), []),
    ],
)
def test_masks_of_segmasker(letters, parameters, masks):
    assert SegMasker(*parameters).masks(letters) == masks


@pytest.mark.parametrize(
    "parameters", [(12, 2.2, 2.5), (10, 1.8, 2.1), (8, 1.5, 2), (16, 2, 2.5), (25, 3, 3.3), (2, 0.5, 0.7), (1, 1, 1)]
)
def test_equals_the_plain_algorithm(parameters):
    masker = SegMasker(*parameters)
    for seed in range(50):
        letters = patchy_protein(random.Random(seed))
        assert masker.masks(letters) == plain_seg(letters, *parameters), seed


@pytest.mark.parametrize(("given", "meant"), [((0, -1, 0), (12, 2.2, 2.5)), ((12, 2.4, 1), (12, 2.4, 2.4))])
def test_parameters_are_repaired(given, meant):
    letters = "".join(patchy_protein(random.Random(seed)) for seed in range(50))
    assert SegMasker(*given).masks(letters) == SegMasker(*meant).masks(letters) != []


def test_any_entropy_limit_is_allowed():
    assert SegMasker(12, 1e300, math.inf).masks(STANDARD) == plain_seg(STANDARD, 12, 5, 5) != []


@pytest.mark.parametrize(("length", "masks"), [(0, []), (11, []), (12, [(0, 12)])])
def test_a_sequence_needs_a_whole_window(length, masks):
    assert SegMasker().masks("A" * length) == masks


def test_a_window_may_hold_two_unusual_letters():
    assert SegMasker().masks("AAAAAXBAAAAA") == [(0, 12)]
    assert SegMasker().masks("AAAAAXB*AAAA") == []


def test_huge_windows():
    assert SegMasker(2**31 - 1).masks("A" * 100) == []
    assert SegMasker(30000, 0.9, 0.9).masks("AQ" * 20000) == []
    assert SegMasker(30000, 0.9, 0.9).masks("AAAQ" * 10000 + "AAA") == [(0, 40003)]


@pytest.mark.parametrize("unit", ["A", "QP", "GPPA"])
def test_a_megabase_of_repeats(unit):
    [(start, stop)] = SegMasker().masks(unit * (10**6 // len(unit)))
    assert stop - start > 10**6 - len(unit)


def test_a_megabase_of_separate_runs():
    masks = SegMasker().masks(("W" * 12 + "ACDEFGHIKLMNP") * 40000)
    assert masks == [(start, start + 12) for start in range(0, 10**6, 25)]
