import random

import pytest

from cyblast.core.composition.near_identity import estimate_identities, is_nearly_identical

STANDARD = "ACDEFGHIKLMNPQRSTVWY"
PROTEIN = "ACDEFGHIKLMNPQRSTVWYACDEFGHIKL"


def forward(a, b):
    """Identities, and the letters passed in each string."""
    count = i = j = 0
    while i < len(a) and j < len(b):
        if a[i] == b[j]:
            count, i, j = count + 1, i + 1, j + 1
            continue
        sizes = [k for k in range(1, 8) if k + 2 <= min(len(a) - i, len(b) - j)]
        targets = [target for k in sizes for target in ((i + k, j + k), (i + k, j), (i, j + k))]
        landings = [(x, y) for x, y in targets if a[x : x + 2] == b[y : y + 2]]
        if not landings:
            break
        i, j = landings[0]
    return count, i, j


def backward(a, b):
    return forward(a[:0:-1], b[:0:-1])


def plain_estimate(a, b):
    head, i, j = forward(a, b)
    a, b = a[i:], b[j:]
    tail, i, j = backward(a, b)
    a, b = a[: len(a) - i], b[: len(b) - j]
    count = head + tail
    while shared := [j for j in range(len(b) - 8) if b[j : j + 8] in a[:-1]]:
        j = shared[0]
        i = a.index(b[j : j + 8])
        after, a_passed, b_passed = forward(a[i + 8 :], b[j + 8 :])
        count += backward(a[:i], b[:j])[0] + 8 + after
        a, b = a[i + 8 + a_passed :], b[j + 8 + b_passed :]
    return count


def mutated(rng, letters, alphabet, edits):
    for _ in range(edits):
        start, sizes = rng.randint(0, len(letters)), [0, 1, 1, 2, 7, 8, 15]
        inserted = "".join(rng.choices(alphabet, k=rng.choice(sizes)))
        letters = letters[:start] + inserted + letters[start + rng.choice(sizes) :]
    return letters


def test_the_plain_walks_are_those_of_blast():
    shorter = PROTEIN.replace("MNP", "")
    assert (forward(PROTEIN, PROTEIN), backward(PROTEIN, PROTEIN)) == ((30, 30, 30), (29, 29, 29))
    assert (forward(PROTEIN, shorter), backward(PROTEIN, shorter)) == ((27, 30, 27), (26, 29, 26))


@pytest.mark.parametrize("alphabet", [STANDARD, "ACDEF", "AQ"])
def test_equals_the_plain_algorithm(alphabet):
    for seed in range(1000):
        rng = random.Random(seed)
        query = "".join(rng.choices(alphabet, k=rng.randint(0, 60))) * rng.randint(1, 3)
        subject = mutated(rng, query, alphabet, rng.randint(0, 8))
        assert estimate_identities(query, subject) == plain_estimate(query, subject), seed


@pytest.mark.parametrize(("query_end", "subject_end", "count"), [("W", "Y", 8), ("", "Y", 0), ("W", "", 0)])
def test_the_last_word_of_either_side_is_overlooked(query_end, subject_end, count):
    assert (
        estimate_identities("P" * 12 + "ACDEFGHI" + query_end * 12, "S" * 12 + "ACDEFGHI" + subject_end * 12) == count
    )


def test_only_words_tell_selenocysteine_from_cysteine():
    query, subject = "P" * 12 + "ACDEFGHI" + "W" * 12, "S" * 12 + "ACDEFGHI" + "Y" * 12
    assert estimate_identities(query, subject, query.replace("C", "U")) == 0
    assert estimate_identities(query, query, query.replace("C", "U")) == len(query)


def test_the_threshold_must_be_exceeded():
    query = PROTEIN[:25]
    subject = query.replace("M", "W") + "PPPPP"
    assert estimate_identities(query, subject) == 24
    assert is_nearly_identical(query, subject, 0.95)
    assert not is_nearly_identical(query, subject, 0.96)


def test_nothing_is_identical_to_an_empty_box():
    assert not is_nearly_identical("", PROTEIN, 0)


def test_long_boxes_with_many_breaks():
    rng = random.Random(1)
    pieces = ["".join(rng.choices(STANDARD[:-2], k=40)) for _ in range(5000)]
    assert estimate_identities(("W" * 10).join(pieces), ("Y" * 12).join(pieces)) == 40 * 5000
