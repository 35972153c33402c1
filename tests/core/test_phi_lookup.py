import random
import re
from itertools import product

import pytest

from cyblast.core.letters.alphabet import encode
from cyblast.core.phi_lookup import MOST_VARIANTS, PatternLookup, TooManyOccurrences
from cyblast.core.sequence import SequenceBlk

ANY = range(28)


def lookup(*stretches, **anchors):
    """Each stretch is its letters, with "." for any, and its slack."""
    coded = [([ANY if letter == "." else encode(letter) for letter in letters], slack) for letters, slack in stretches]
    return PatternLookup(coded, **anchors)


def find(pattern, letters, masks=()):
    block = SequenceBlk()
    block.append(encode(letters), masks)
    return pattern.occurrences(block)


def placements(stretches, letters):
    """Variant by variant, in the order in which BLAST+ prefers them."""
    for extras in product(*([1, 0, *range(2, slack + 1)] if slack else [0] for _, slack in stretches)):
        variant = "".join(fixed + "." * extra for (fixed, _), extra in zip(stretches, extras, strict=True))
        yield from ((match.start(), match.start() + len(variant)) for match in re.finditer(f"(?={variant})", letters))


@pytest.mark.parametrize("seed", range(20))
def test_a_small_pattern_has_one_occurrence_for_each_end(seed):
    letters = "".join(random.Random(seed).choices("ACD", k=200))
    stretches = [("A.", 2), ("CD", 3), ("A", 0)]
    starts = {stop: start for start, stop in reversed(list(placements(stretches, letters)))}
    assert find(lookup(*stretches), letters) == [(starts[stop], stop) for stop in sorted(starts)]


@pytest.mark.parametrize("seed", range(20))
def test_a_large_pattern_has_every_placement(seed):
    letters = "".join(random.Random(seed).choices("ACD", k=300))
    stretches = [("A", 4), ("CD" + "." * 29 + "A", 3), ("D", 0)]
    assert sorted(find(lookup(*stretches), letters)) == sorted(placements(stretches, letters))


def test_an_occurrence_may_not_touch_a_mask():
    assert find(lookup(("A.C", 0)), "AWCAWCAWC", [(4, 5)]) == [(0, 3), (6, 9)]


def test_anchors_hold_at_the_ends_of_the_sequence_only():
    assert find(lookup(("AC", 0), at_start=True), "ACWAC", [(2, 3)]) == [(0, 2)]
    assert find(lookup(("AC", 0), at_end=True), "ACWAC", [(2, 3)]) == [(3, 5)]


def test_limits():
    with pytest.raises(ValueError, match="variants"):
        lookup(("A", MOST_VARIANTS), ("A", 0))
    with pytest.raises(TooManyOccurrences):
        find(lookup(("A", 99), ("A", 99), ("A", 0)), "A" * 300)
