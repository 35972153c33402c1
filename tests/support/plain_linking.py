"""Chains and linked sets by their definitions, with everything worked out anew at each step."""

from itertools import pairwise
from math import log
from typing import NamedTuple

from cyblast.core.stats.sum_stats import evalue

CAP = 2147483647


class Hsp(NamedTuple):
    score: int
    query_start: int
    query_stop: int
    subject_start: int
    subject_stop: int
    evalue: float = 0.0
    context: int = 0
    query_frame: int = 0
    subject_frame: int = 0


def best_chain(boxes, left, cutoff, reach):
    """Indices into the boxes, which are (score, query start, query stop, subject start, subject stop)."""
    tails = {}
    for index in sorted(left, key=lambda index: -boxes[index][1]):
        score, _, query_stop, _, subject_stop = boxes[index]
        weight, chain = 0, []
        for other in sorted(tails) if score > cutoff else ():
            gaps = boxes[other][1] - query_stop, boxes[other][3] - subject_stop
            if min(gaps) > 0 and (not reach or max(gaps) <= reach) and tails[other][0] >= max(weight, 1):
                weight, chain = tails[other]
        tails[index] = score - cutoff + weight, [index, *chain]
    return max(tails.values())[1]


def groups_of(hsps):
    """Lists in score order, one for each pair of strands."""
    groups = {}
    for hsp in sorted(hsps, key=lambda h: (-h.score, h.subject_start, -h.subject_stop, h.query_start, -h.query_stop)):
        groups.setdefault((hsp.query_frame < 0, hsp.subject_frame < 0), []).append(hsp)
    return groups.values()


def trimmed(start, stop):
    trim = min((stop - start) // 4, 5)
    return start + trim, stop - trim


class Statistics(NamedTuple):
    contexts: list  # of dicts
    subject_length: int
    decay: float
    subject_share: int = 1

    def nats(self, hsp):
        context = self.contexts[hsp.context]
        return context["lambda"] * hsp.score - log(context["K"])

    def evalue(self, hsps, leader, window):
        context = self.contexts[leader.context]
        query = max(context["length"] - context["length_adjustment"], 1)
        subject = max(self.subject_length - context["length_adjustment"] // self.subject_share, 1)
        nats = sum(self.nats(hsp) for hsp in reversed(hsps))
        return evalue(len(hsps), nats, query * subject, context["search_space"], self.decay, window)


def link_evenly(hsps, statistics, bounded_cutoff, unbounded_cutoff):
    """Each HSP with its E-value and the size of its set."""
    kinds = [(bounded_cutoff, 50)] * (bounded_cutoff != 0) + [(unbounded_cutoff, 0)]
    for group in groups_of(hsps):
        group.sort(key=lambda hsp: hsp[1:5], reverse=True)
        boxes = [(hsp.score, *trimmed(*hsp[1:3]), *trimmed(*hsp[3:5])) for hsp in group]
        left = set(range(len(group)))
        while left:
            offers = []
            for cutoff, reach in kinds:
                chain = best_chain(boxes, left, cutoff, reach)
                value = statistics.evalue([group[index] for index in chain], group[0], reach * reach or None)
                offers.append((min(value * (len(kinds) if len(chain) > 1 else 1), CAP), chain))
            value, chain = min(offers, key=lambda offer: offer[0])
            left -= set(chain)
            yield from ((group[index], value, len(chain)) for index in chain)


def link_unevenly(hsps, statistics, query_gap, subject_gap):
    """Each HSP with its E-value and the size of its set."""

    def may_follow(a, b):
        ascends = all(earlier < later for earlier, later in zip(a[1:5], b[1:5], strict=True))
        query, subject = b.query_start - a.query_stop, b.subject_start - a.subject_stop
        return ascends and -9 <= query <= query_gap and -9 <= subject <= subject_gap

    def offers(growing, sets, group):
        start, stop = growing[0].query_start - query_gap, growing[-1].query_stop + query_gap
        for met in sorted(group, key=lambda hsp: (hsp.query_start, hsp.subject_start)):
            other = next(members for members in sets if met in members)
            union = tuple(sorted(growing + other, key=lambda hsp: hsp.query_start))
            if met.query_stop >= start and met.query_start < stop and all(may_follow(*p) for p in pairwise(union)):
                value = statistics.evalue(union, growing[0], (query_gap + 10) * (subject_gap + 10))
                if value < min(sets[growing], sets[other]):
                    yield value, other, union

    for group in groups_of(hsps):
        sets = {(hsp,): hsp.evalue / (1 - statistics.decay) for hsp in group}
        for seed in sorted(group, key=statistics.nats, reverse=True):
            growing = (seed,)
            while growing in sets and (found := list(offers(growing, sets, group))):
                value, other, union = min(found, key=lambda offer: offer[0])
                del sets[growing], sets[other]
                sets[union], growing = value, union
        yield from ((hsp, value, len(members)) for members, value in sets.items() for hsp in members)
