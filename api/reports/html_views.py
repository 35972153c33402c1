"""What the templates of HTML are told about a query: plain figures and texts, which they escape."""

import os
from collections.abc import Sequence
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template

from cyblast.api.batch_result import BatchResult, QueryStatistics, Round
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.reports import plots
from cyblast.api.reports.coverage import coverage
from cyblast.api.reports.descriptions import summary_of
from cyblast.api.reports.display import TEXT, Display
from cyblast.api.reports.numbers import PAIRWISE
from cyblast.api.reports.pairs import PairWriter
from cyblast.api.reports.plots import Stroke
from cyblast.api.reports.report import REMEMBERED_SUBJECTS, ReportOptions, SearchInfo, shown_subjects
from cyblast.api.reports.sorting import sorted_hits
from cyblast.api.reports.text import masked_subjects, occurrence_of
from cyblast.core.hits.alignments import Alignments

TEMPLATES = os.path.join(os.path.dirname(__file__), "templates")


class Name(NamedTuple):
    id: str
    description: str  # without the id
    length: int


class HitView(NamedTuple):
    name: Name
    strokes: list[Stroke]  # one for each HSP
    bit_score: float  # the highest
    total_score: float
    evalue: float  # of the HSP with the highest score
    coverage: int  # of the query, in percent
    identity: float  # of that HSP too, in percent
    alignments: str  # as in format 0; empty beyond num_alignments


class QueryView(NamedTuple):
    name: Name
    unit: str
    hit_count: int
    hits: list[HitView]  # those that are described or aligned
    described: int
    warnings: tuple[str, ...]
    statistics: QueryStatistics | None
    round: Round | None
    occurrence: tuple[int, int] | None  # of the pattern that seeds these hits


class QueryViews:
    """Makes the views of the queries of one search."""

    def __init__(self, info: SearchInfo, options: ReportOptions) -> None:
        settings, subjects = info.settings, info.subjects
        self._subjects, self._orders = subjects, (options.sorthits, options.sorthsps)
        self._described, self._aligned = shown_subjects(options)
        self._name = lru_cache(REMEMBERED_SUBJECTS)(
            lambda oid: _name(subjects.deflines(oid)[0], subjects.full_length(oid))
        )
        self._display = Display(settings, TEXT)
        self._pairs = PairWriter(
            self._display,
            options.line_length,
            lambda oid: (subjects.offset(oid), subjects.full_length(oid), b""),
            masked_subjects(info),
        )

    def query(self, batch: BatchResult, index: int, alignments: Alignments) -> QueryView:
        if any(self._orders):
            alignments = sorted_hits(alignments, *self._orders)
        query, subjects = batch.queries[index], alignments.by_subject()
        occurrence = occurrence_of(batch, index)
        texts: list[bytes] = []  # by HSP
        if alignments and self._aligned:
            self._display.set_query(query.length, batch.masks(index))
            texts.extend(self._pairs.pieces(alignments, self._aligned, 0, occurrence))
        hits = [
            self._hit(oid, alignments, indices, query.start, query.length, texts[indices.start : indices.stop])
            for oid, indices in subjects[: max(self._described, self._aligned)]
        ]
        name, unit = _name(query.defline, query.length), unit_of(batch.queries.molecule)
        warnings, statistics = batch.warnings.get(index, ()), batch.statistics(index)
        return QueryView(
            name, unit, len(subjects), hits, self._described, warnings, statistics, batch.round, occurrence
        )

    def _hit(
        self, oid: int, alignments: Alignments, indices: range, offset: int, length: int, texts: Sequence[bytes]
    ) -> HitView:
        hsps, subject_offset = [alignments[index] for index in indices], self._subjects.offset(oid)
        strokes = [
            Stroke(
                offset + hsp["query_start"],
                offset + hsp["query_stop"],
                subject_offset + hsp["subject_start"],
                subject_offset + hsp["subject_stop"],
                (hsp["query_frame"] < 0) != (min(hsp["subject_frame"], hsp["subject_strand"]) < 0),
                plots.grade(hsp["bit_score"]),
            )
            for hsp in hsps
        ]
        best = max(hsps, key=itemgetter("bit_score"))
        summary = summary_of(alignments, indices.start, indices.stop)
        return HitView(
            self._name(oid),
            strokes,
            summary["bit_score"],
            summary["total"],
            summary["evalue"],
            coverage(summary["covered"], length),
            100 * best["identities"] / best["columns"],
            b"".join(texts).decode().rstrip("\n"),
        )


def unit_of(molecule: Molecule) -> str:
    return "aa" if molecule is PROTEIN else "nt"


def _name(defline: Defline, length: int) -> Name:
    name, title = defline.given_id, defline.title
    return Name(name, title if defline.is_parsed else title.lstrip(" ").removeprefix(name).lstrip(" "), length)


def template(name: str) -> Template:
    return _environment().get_template(name)


def template_source(name: str) -> str:
    with open(os.path.join(TEMPLATES, name), encoding="utf-8") as source:
        return source.read()


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        auto_reload=False,
    )
    environment.globals.update(plots=plots, unit_of=unit_of)
    environment.filters.update(evalue=PAIRWISE.evalue, bits=PAIRWISE.bit_score, grouped="{:,}".format)
    return environment
