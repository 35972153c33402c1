"""The orders of -sorthits and -sorthsps. Ties keep the order of the search."""

from collections.abc import Callable, Mapping
from typing import Any

from cyblast.api.reports.descriptions import selected, summary_of
from cyblast.core.alignments import Alignments

BY_TOTAL = 2
Key = Callable[[Mapping[str, Any]], Any]

SUBJECT_ORDERS: tuple[Key, ...] = (
    lambda summary: summary["evalue"],
    lambda summary: -summary["bit_score"],
    lambda summary: -summary["total"],
    lambda summary: -summary["identities"] / summary["columns"],
    lambda summary: -summary["covered"],
)
HSP_ORDERS: tuple[Key, ...] = (
    lambda hsp: hsp["evalue"],
    lambda hsp: -hsp["bit_score"],
    lambda hsp: hsp["query_start"],
    lambda hsp: -hsp["identities"] / hsp["columns"],
    lambda hsp: hsp["subject_start"],
)


def sorted_hits(alignments: Alignments, sorthits: int | None, sorthsps: int | None) -> Alignments:
    subjects = [hsps for _, hsps in alignments.by_subject()]
    if sorthits == BY_TOTAL:
        subjects.reverse()  # as BLAST+ does with ties
    if sorthits:
        subjects.sort(key=lambda hsps: SUBJECT_ORDERS[sorthits](summary_of(alignments, hsps.start, hsps.stop)))
    if sorthits in (1, 3):
        subjects = [sorted(hsps, key=lambda index: HSP_ORDERS[sorthits](alignments[index])) for hsps in subjects]
    if sorthsps:
        subjects = [sorted(hsps, key=lambda index: HSP_ORDERS[sorthsps](alignments[index])) for hsps in subjects]
    return selected(alignments, (index for hsps in subjects for index in hsps))
