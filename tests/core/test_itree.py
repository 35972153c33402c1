import random

import pytest

from cyblast.core.itree import CoverSet


class ListOfMembers:
    """The rules without a tree."""

    def __init__(self):
        self.members = []

    def __contains__(self, hsp):
        score, q0, q1, s0, s1 = hsp
        return any(m[0] >= score and m[1] <= q0 and q1 <= m[2] and m[3] <= s0 and s1 <= m[4] for m in self.members)

    def offer(self, hsp):
        def merit(h):
            return h[0], h[1] - h[2], h[3] - h[4]

        for corner in (slice(1, 5, 2), slice(2, 5, 2)):
            for rival in [member for member in self.members if member[corner] == hsp[corner]]:
                if merit(rival) >= merit(hsp):
                    return
                self.members.remove(rival)
        self.members.append(hsp)


def random_hsp(rng, length, longest):
    q0, s0 = rng.randrange(length), rng.randrange(length)
    return (
        rng.randint(1, 5),
        q0,
        min(q0 + rng.randint(0, longest), length),
        s0,
        min(s0 + rng.randint(0, longest), length),
    )


@pytest.mark.parametrize(("length", "longest"), [(1, 1), (6, 4), (40, 10), (1000, 400)])
def test_tree_equals_a_plain_list(length, longest):
    rng, answers = random.Random(length), set()
    for _ in range(20):
        tree, plain = CoverSet(length, length), ListOfMembers()
        for _ in range(200):
            hsp = random_hsp(rng, length, longest)
            assert (hsp in tree) == (hsp in plain)
            answers.add(hsp in tree)
            tree.offer(hsp)
            plain.offer(hsp)
    assert answers == {True, False}


def test_an_evicted_member_no_longer_covers():
    cover, inside = CoverSet(100, 100), (30, 60, 70, 60, 70)
    cover.offer((50, 0, 80, 0, 80))
    assert inside in cover
    cover.offer((50, 0, 40, 0, 40))
    assert inside not in cover


def test_with_a_separation_only_nearby_diagonals_are_covered():
    cover = CoverSet(200, 200, separation=6)
    cover.offer((100, 0, 100, 0, 150))
    assert [(30, 10, 20, 10 + shift, 20 + shift) in cover for shift in (5, 6, 44, 45)] == [True, False, False, True]
