import random
from dataclasses import dataclass, field

import pytest

from cyblast.core.hits.culling import Culling
from support.contests import (
    Entry,
    nucleotide_query,
    protein_query,
    random_subjects,
    six_frames,
    surviving_oids,
    survivors,
)


@dataclass
class Rival:
    entry: Entry
    oid: int
    lives: int

    def dominates(self, other):
        a, b = self.entry, other.entry
        lead = 2 * a.score * a.length + a.score * b.length - b.score * a.length - 2 * b.score * b.length
        overlaps = 2 * (min(a.stop, b.stop) - max(a.start, b.start)) >= b.length
        return overlaps and (lead, a.score, other.oid, b.subject_start) >= (0, b.score, self.oid, a.subject_start)


@dataclass
class PlainNode:
    low: int
    high: int
    crowd: float = 20
    rivals: list = field(default_factory=list)
    children: dict = field(default_factory=dict)

    def side(self, rival):
        middle = (self.low + self.high) // 2
        if rival.entry.stop < middle:
            return self.low, middle
        return (middle, self.high) if rival.entry.start > middle else None

    def admit(self, newcomer):
        newcomer.lives -= sum(rival.dominates(newcomer) for rival in self.rivals)
        if newcomer.lives <= 0:
            return
        if self.side(newcomer) in self.children:
            return self.children[self.side(newcomer)].admit(newcomer)
        self.strike(newcomer.dominates)
        self.rivals.append(newcomer)
        if self.children:
            self.visit_children(newcomer, list(self.children))
        elif len(self.rivals) >= self.crowd:
            for rival in filter(self.side, self.rivals):
                self.children.setdefault(self.side(rival), PlainNode(*self.side(rival))).rivals.append(rival)
            self.rivals = [rival for rival in self.rivals if not self.side(rival)]

    def strike(self, is_hit):
        for rival in self.rivals:
            rival.lives -= is_hit(rival)
        self.rivals = [rival for rival in self.rivals if rival.lives]

    def visit_children(self, newcomer, sides):
        for side in sides:
            if side in self.children and not self.children[side].outlasts(newcomer):
                del self.children[side]

    def outlasts(self, newcomer):
        spans = newcomer.entry.start <= self.low and newcomer.entry.stop >= self.high
        if not spans and self.children and self.side(newcomer):
            self.visit_children(newcomer, [self.side(newcomer)])
            return True
        self.visit_children(newcomer, list(self.children))
        self.strike(lambda rival: spans or newcomer.dominates(rival))
        return self.rivals or self.children

    def everyone(self):
        return self.rivals + [rival for child in self.children.values() for rival in child.everyone()]


def plain_survivors(subjects, length, lives, crowd=20):
    root = PlainNode(0, length, crowd)
    for oid, entries in enumerate(subjects):
        for entry in entries:
            root.admit(Rival(entry, oid, lives))
    return sorted((rival.oid, *rival.entry[:3]) for rival in root.everyone())


@pytest.mark.parametrize(
    ("first", "second", "expected"),
    [
        (Entry(200, 0, 100), Entry(150, 40, 140), [0]),
        (Entry(150, 40, 140), Entry(200, 0, 100), [1]),
        (Entry(200, 0, 100), Entry(150, 50, 150), [0]),
        (Entry(200, 0, 100), Entry(150, 51, 151), [0, 1]),
        (Entry(150, 0, 300), Entry(200, 100, 150), [0]),  # length can outweigh score
        (Entry(40, 0, 200), Entry(50, 0, 100), [1]),  # a draw goes to the higher score
        (Entry(200, 0, 100), Entry(200, 0, 100), [0]),  # and then to the earlier subject
    ],
)
def test_who_dominates(first, second, expected):
    assert surviving_oids(Culling(protein_query(300), 0, 1), [first, second]) == expected


def test_a_lost_life_does_not_come_back():
    weak, left, further_left = Entry(100, 100, 200), Entry(200, 60, 160), Entry(300, 20, 120)
    assert surviving_oids(Culling(protein_query(300), 0, 1), [weak, left, further_left]) == [2]
    assert surviving_oids(Culling(protein_query(300), 0, 1), [further_left, left, weak]) == [0, 2]


def test_strands_compete_but_frames_do_not():
    plus, same_letters, same_offsets = Entry(90, 0, 50), Entry(80, 250, 300, context=1), Entry(70, 0, 50, context=1)
    assert surviving_oids(Culling(nucleotide_query(300), 0, 1), [plus, same_letters, same_offsets]) == [0, 2]
    frames = [Entry(90 - context, 0, 50, context=context % 6) for context in range(7)]
    assert surviving_oids(Culling(six_frames(300), 0, 1), frames) == [0, 1, 2, 3, 4, 5]


@pytest.mark.parametrize("lives", [1, 2, 5, 28])
def test_random_contests_end_as_in_a_plain_tree(lives):
    shaped_by_the_tree = 0
    for seed in range(20):
        rng = random.Random(seed)
        length = rng.choice([3, 64, 301, 2000])
        subjects = random_subjects(rng, length, 120)
        expected = plain_survivors(subjects, length, lives)
        assert survivors(Culling(protein_query(length), 0, lives), subjects) == expected, seed
        shaped_by_the_tree += expected != plain_survivors(subjects, length, lives, crowd=float("inf"))
    assert shaped_by_the_tree or lives == 1  # then there are seldom 20 at once
