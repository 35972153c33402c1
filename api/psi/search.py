"""Searches with PSSMs: each query in turn, in rounds whose hits make the PSSM of the next."""

from collections.abc import Callable, Iterator, Sequence
from itertools import count
from typing import TYPE_CHECKING

from cyblast.api.batch_result import BatchResult, SearchedDetails, StoredDetails
from cyblast.api.errors import OptionError, PssmError, Warn
from cyblast.api.inputs.sequences import Entry, SequenceSource, read_entries, short_name
from cyblast.api.progress import Monitor, ProgressOption
from cyblast.api.psi.iteration import Iteration, cut
from cyblast.api.psi.record import PssmRecord
from cyblast.api.queries import QueryBatch, read_batch
from cyblast.api.search import engine_options, open_subjects, query_warnings
from cyblast.api.settings import Settings
from cyblast.api.subjects import DatabaseSource, Subjects
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Threads
from cyblast.core.engine import Engine
from cyblast.core.letters.masking import masked_proteins, without_masks
from cyblast.core.letters.seg import SegMasker
from cyblast.core.options import SearchOptions
from cyblast.core.sequence import SequenceBlk
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.phi.search import PatternRound
    from cyblast.api.records import Diagnostics

LEAST_FREQUENCY = 1e-4
USUAL_ROUNDS = 5  # what the progress bar expects of a search until convergence

MODE_WARNING = (
    "Composition-based score adjustment conditioned on sequence properties and unconditional composition-based "
    "score adjustment is not supported with PSSMs, resetting to default value of standard composition-based statistics"
)
ZEROS_WARNING = (
    "Frequency ratios for PSSM are all zeros, frequency ratios for {} will be used during traceback in composition "
    "based statistics"
)


class Start(NamedTuple):
    """One query, before a round."""

    queries: QueryBatch
    block: SequenceBlk  # the part that is searched
    pssm: PssmRecord | None
    first_block: SequenceBlk  # as in round 1; BLAST+ cuts the pieces of a long query from that in every round


class PssmSearch:
    """Opens its inputs at once, and searches as the rounds are taken. It has `pssms` or else `queries` to start from.

    `before_search` is told each PSSM that is about to be searched with, and `after_query` each query's last round.
    """

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: "DatabaseSource | None",
        subjects: "SequenceSource | None",
        warn: Warn,
        progress: ProgressOption = None,
        pssms: Sequence[PssmRecord] = (),
    ) -> None:
        self.settings, self._pssms = settings, [_usable(pssm, settings) for pssm in pssms]
        self.monitor = Monitor([""] * len(pssms) if pssms else queries, progress)
        self.warn = self.monitor.beside_bar(warn)
        self._entries: Iterator[Entry] = (
            iter([(pssm.defline, pssm.codes, []) for pssm in pssms])
            if pssms
            else read_entries(queries, role="Query", parse_deflines=settings.parse_deflines, warn=self.warn)
        )
        self.subjects = open_subjects(settings, database, subjects, self.warn)
        self.before_search: Callable[[PssmRecord], None] = lambda _: None
        self.after_query: Callable[[Iteration], None] = lambda _: None
        self.warns_of_mode = self.warns_about_queries = True  # a report may hold those warnings itself
        self.uses_hidden_hits = True  # whether subjects beyond the limit of the report enter the next PSSM
        self.latest: Iteration | None = None  # of the last batch that was taken
        self.expected_rounds = settings.given.get("num_iterations", 1) or USUAL_ROUNDS
        self._pattern_round = _pattern_round(settings, self.subjects, self.warn)

    def diagnostics(self) -> "Diagnostics":
        return self.monitor.diagnostics()

    def starts(self) -> Iterator[Start]:
        for number in count(1):
            queries, block = read_batch(self._entries, 0, number, self.settings)
            if not queries:
                return
            yield Start(queries, block, self._pssms[number - 1] if self._pssms else None, block)

    def batches(self) -> Iterator[BatchResult]:
        threads = thread_team(self.settings.threads, self.monitor)
        try:
            for start in self.starts():
                self.monitor.begin_batch(1, sum(start.block.lengths()) * self.expected_rounds)
                for batch, iteration in self.rounds_of(start, threads):
                    self.latest = iteration
                    yield batch
                self.monitor.end_batch()
        finally:
            self.monitor.close()

    def rounds_of(self, start: Start, threads: Threads) -> Iterator[tuple[BatchResult, Iteration]]:
        """Until the limit, or a round that finds nothing, or one that includes nothing new."""
        settings, is_first_pssm = self.settings, True
        model: frozenset[int] = frozenset()
        for number in count(1):
            if start.pssm:
                self.before_search(start.pssm)
            self.subjects.require_unchanged()
            found = _with_masks_hidden(self._search(start, threads, is_first_pssm))
            self.subjects.require_unchanged()
            block = _after_masking(start.block, settings.options)
            found = found if self.uses_hidden_hits else cut(found, settings)
            iteration = Iteration(found, start.pssm, block.scored(0)[0], settings)
            yield iteration.shown(number, model), iteration
            is_last = number == settings.given.get("num_iterations", 1) or not iteration.subjects
            if is_last or (number > 1 and iteration.included <= model):
                return self.after_query(iteration)
            is_first_pssm, model, iteration.is_past = start.pssm is None, iteration.included, True
            start = start._replace(block=block, pssm=iteration.pssm)

    def _search(self, start: Start, threads: Threads, is_first_pssm: bool) -> BatchResult:
        settings, subjects, (queries, block, pssm, first_block) = self.settings, self.subjects, start
        options = engine_options(settings, subjects)
        if self._pattern_round and not pssm:
            return self._pattern_round.search(queries, block, threads)
        notes = list(subjects.query_warnings)
        if pssm and options.composition_mode:
            notes += [MODE_WARNING] * (options.composition_mode > 1 and is_first_pssm and self.warns_of_mode)
            if max(pssm.frequencies or [0]) <= LEAST_FREQUENCY and (self.warns_of_mode or not pssm.origin):
                notes.append(ZEROS_WARNING.format(settings.scoring.name))
            options = options._replace(composition_mode=1)
        scores = pssm and pssm.for_engine(queries.location)
        engine = Engine(options, settings.scoring, subjects.source, subjects.size, settings.backend, scores)
        alignments, _, contexts = engine.search(block, threads, first_block)
        if queries[0].start <= queries[0].length:
            notes += query_warnings(block[0], is_invalid=bool(block[0]) and not alignments[0].searched)
        if notes and self.warns_about_queries:
            self.warn(f"{short_name(queries.defline(0))}: {' '.join(notes)} ")
        details = SearchedDetails(queries, contexts, settings.scoring, options.gapped)
        warnings = {0: tuple(notes)} if notes else {}
        return BatchResult(queries, len(block[0]), alignments, warnings, subjects, settings.scoring, details)


def _after_masking(block: SequenceBlk, options: SearchOptions) -> SequenceBlk:
    """BLAST+ forgets a round's masks, but keeps the X that they left. SEG then sees those, and lower case is gone."""
    return without_masks(masked_proteins(block, SegMasker(*options.seg) if options.seg else None, options.soft_masking))


def _with_masks_hidden(batch: BatchResult) -> BatchResult:
    """BLAST+'s reports of these searches show none."""
    count = len(batch.alignments)
    return batch._replace(details=StoredDetails([batch.statistics(0)] * count, [{}] * count))


def _pattern_round(settings: Settings, subjects: Subjects, warn: Warn) -> "PatternRound | None":
    if "phi_pattern" not in settings.given:
        return None
    from cyblast.api.phi.patterns import Pattern
    from cyblast.api.phi.search import PatternRound

    given = settings.given["phi_pattern"]
    pattern = Pattern(given) if isinstance(given, str) else given
    for message in pattern.warnings:
        warn(message)
    return PatternRound(pattern, settings, subjects)


def _usable(pssm: PssmRecord, settings: Settings) -> PssmRecord:
    if settings.query_location or "phi_pattern" in settings.given:
        raise OptionError("query_loc and phi_pattern apply to a sequence, not to a PSSM")
    if pssm.scaling_factor != 1:
        raise PssmError(f"PSSM has a scaling factor of {pssm.scaling_factor}. PSI-BLAST does not accept scaled PSSMs")
    pssm = pssm.with_scores(settings.scoring)
    if settings.options.iterated:
        return pssm
    return pssm._replace(ungapped=None, gapped=pssm.gapped if settings.options.gapped else None)  # as tblastn does
