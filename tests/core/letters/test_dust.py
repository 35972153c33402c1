import random
from collections import Counter

import pytest

from cyblast.core.letters.dust import DustMasker
from cyblast.core.letters.random_bases import draws


def perfect_intervals(bases, level, window):
    """Score every interval, and compare it with the best of those one letter shorter and all that they hold."""
    best, perfect = {}, []
    for start in reversed(range(len(bases))):
        counts, pairs = Counter([bases[start : start + 3]]), 0
        for stop in range(start + 4, min(start + window, len(bases)) + 1):
            pairs += counts[bases[stop - 3 : stop]]
            counts[bases[stop - 3 : stop]] += 1
            score = pairs / (stop - start - 3)
            best[start, stop] = max(score, best.get((start + 1, stop), 0), best.get((start, stop - 1), 0))
            is_full_run = len(counts) == 1 and stop - start == window
            if is_full_run or (score == best[start, stop] and 10 * pairs > level * (stop - start - 3)):
                perfect.append((start, stop))
    return sorted(perfect)


def read_pass(letters, window, numbers):
    """The bases up to the first that breaks a run of a whole window."""
    bases = ""
    for letter in letters:
        bases += letter if letter in "ACGT" else "ACGT"[next(numbers) % 4] if letter == "N" else "A"
        if bases[:-1].endswith(bases[-2:-1] * window) and len(set(bases[-2:])) == 2:
            break
    return bases


def plain_dust(letters, level, window, linker):
    masks, offset, numbers = [], 0, iter(draws(3 * len(letters)))
    while True:
        bases = read_pass(letters[offset:], window, numbers)
        for start, stop in perfect_intervals(bases, level, window):
            if masks and offset + start < masks[-1][1] + linker:
                masks[-1] = (masks[-1][0], max(masks[-1][1], offset + stop))
            else:
                masks.append((offset + start, offset + stop))
        if len(bases) <= window:
            return masks
        offset += len(bases) - window


def patchy_dna(rng):
    def patch():
        length = rng.choice([3, 7, 9, 20, 40, 70])
        letters = rng.choices(rng.choice(["ACGT", "ACGT", "AT", "AAAAN", "N", "ACGTNRY"]), k=length)
        return "".join(rng.choice([letters, letters, (letters[: rng.randint(1, 6)] * length)[:length]]))

    return "".join(patch() for _ in range(rng.randint(1, 7)))


@pytest.mark.parametrize(
    ("letters", "parameters", "masks"),
    [
        ("GCTAGCTTGACAAAAAAAGTCCGATCG", (), [(11, 18)]),
        ("GCTAGCTTGACAAAAAAGTCCGATCG", (), []),
        ("GCTAGCTTGACAARAAYAGTCCGATCG", (), [(11, 18)]),
        ("GGTCAGTACACACACACACGTTAGCC", (), [(7, 19)]),
        ("GGTCAGTACACACACACGTTAGCC", (), []),
        ("GCTAGCTTGACAAAAAAAAGTCCGATCG", (64, 8, 1), [(11, 19)]),  # a run that fills the window needs no score
        ("GCTAGCTTGACAAAAAAAAGTCCGATCG", (64, 9, 1), []),
    ],
)
def test_masks_of_blastn(letters, parameters, masks):
    assert DustMasker(*parameters).masks(letters) == masks


@pytest.mark.parametrize("parameters", [(20, 64, 1), (2, 8, 1), (9, 20, 32), (10, 63, 5), (33, 12, 2), (64, 64, 1)])
def test_equals_the_plain_algorithm(parameters):
    masker = DustMasker(*parameters)
    for seed in range(25):
        letters = patchy_dna(random.Random(seed))
        assert masker.masks(letters) == plain_dust(letters, *parameters), seed


@pytest.mark.parametrize("given", [(1, 7, 0), (65, 65, 33), (-5, 2**40, -1)])
def test_parameters_out_of_range_take_their_defaults(given):
    letters = "".join(patchy_dna(random.Random(seed)) for seed in range(50))
    assert DustMasker(*given).masks(letters) == DustMasker(20, 64, 1).masks(letters) != []


@pytest.mark.parametrize("length", range(6))
def test_an_interval_needs_two_triplets(length):
    assert DustMasker(2).masks("T" * length) == ([(0, length)] if length >= 4 else [])


@pytest.mark.parametrize("unit", ["A", "CA", "GGAT"])
def test_a_megabase_of_repeats(unit):
    assert DustMasker().masks(unit * (10**6 // len(unit))) == [(0, 10**6)]


def test_a_megabase_of_separate_runs():
    masks = DustMasker().masks(("A" * 65 + "CTGACCGTAGCTTCGGATGCATTGTCTACGCCTGGTTCAGGCGATCCACTCGTGAGTATC") * 8000)
    assert masks == [(start, start + 65) for start in range(0, 10**6, 125)]
