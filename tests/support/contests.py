"""Holding a contest among HSPs that are given as tuples."""

from typing import NamedTuple

from cyblast.core.hits.hitlist import HitLists
from cyblast.core.query_info import QueryInfo
from support import blastn, proteins


class Entry(NamedTuple):
    score: int
    start: int
    stop: int
    subject_start: int = 0
    evalue: float = 0.0
    context: int = 0

    @property
    def length(self):
        return self.stop - self.start

    def as_hsp(self):
        return *self[:4], self.subject_start + self.length, self.evalue, self.context


def protein_query(length):
    return QueryInfo(proteins.block_of(["A" * length]))


def nucleotide_query(length):
    return QueryInfo(blastn.block_of(["A" * length, "T" * length]), (1, -1))


def six_frames(length):
    return QueryInfo(proteins.block_of(["A" * length] * 6), (1, 2, 3, -1, -2, -3))


def survivors(contest, subjects):
    """The sorted (oid, score, start, stop) that are left. Each subject is a list of entries."""
    hits = HitLists(1, len(subjects))
    for oid, entries in reversed(list(enumerate(subjects))):
        hits.offer(0, oid, [entry.as_hsp() for entry in entries])
    contest.take(hits)
    contest.deliver(hits)
    return sorted((oid, *hsp[:3]) for oid, hsps in hits[0] for hsp in hsps)


def surviving_oids(contest, entries):
    """Each entry is a subject of its own."""
    return [found[0] for found in survivors(contest, [[entry] for entry in entries])]


def random_subjects(rng, query_length, count):
    """Mostly short entries, with many ties."""
    subjects = []
    for _ in range(count):
        entries = []
        for _ in range(rng.randint(1, 4)):
            length = min(rng.choice([2, 4, 6, 10, 20, 20, 40, rng.randint(1, query_length)]), query_length)
            start, score = rng.randint(0, query_length - length), rng.randint(1, 6) * min(length, 30)
            entries.append(Entry(score, start, start + length, rng.randint(0, 2), rng.choice([1, 1, 5]) / score))
        subjects.append(entries)
    return subjects
