"""The orders of -sorthits and -sorthsps. Order 0, by E-value, is that of the search, and ties keep it."""

from collections.abc import Callable, Mapping
from itertools import chain
from typing import Any

from cyblast.api.reports.descriptions import selected, summary_of
from cyblast.core.hits.alignments import Alignments

Key = Callable[[Mapping[str, Any]], float]

BIT_SCORE, TOTAL_SCORE, IDENTITY, COVERAGE = 1, 2, 3, 4
QUERY_START, SUBJECT_START = 2, 4
SHARED_ORDERS: dict[int, Key] = {  # as an order of subjects, each of these sorts their HSPs too
    BIT_SCORE: lambda figures: -figures["bit_score"],
    IDENTITY: lambda figures: -figures["scored_identities"] / figures["columns"],
}
SUBJECT_ORDERS: dict[int, Key] = {
    **SHARED_ORDERS,
    TOTAL_SCORE: lambda summary: -summary["total"],
    COVERAGE: lambda summary: -summary["covered"],
}
HSP_ORDERS: dict[int, Key] = {
    **SHARED_ORDERS,
    QUERY_START: lambda hsp: hsp["query_start"],
    SUBJECT_START: lambda hsp: hsp["subject_start"],
}


def sorted_hits(alignments: Alignments, sorthits: int | None, sorthsps: int | None) -> Alignments:
    if sorthits:
        alignments = _with_sorted_hsps(alignments, SHARED_ORDERS.get(sorthits))
        subjects = [hsps for _, hsps in alignments.by_subject()]
        if sorthits == TOTAL_SCORE:
            subjects.reverse()  # BLAST+ turns ties around in this order
        subjects.sort(key=lambda hsps: SUBJECT_ORDERS[sorthits](summary_of(alignments, hsps.start, hsps.stop)))
        alignments = selected(alignments, chain.from_iterable(subjects))
    return _with_sorted_hsps(alignments, HSP_ORDERS.get(sorthsps or 0))


def _with_sorted_hsps(alignments: Alignments, key: Key | None) -> Alignments:
    if key is None:
        return alignments
    subjects = (sorted(hsps, key=lambda index: key(alignments[index])) for _, hsps in alignments.by_subject())
    return selected(alignments, chain.from_iterable(subjects))
