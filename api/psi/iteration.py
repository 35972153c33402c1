"""Iteration: one round of one query, and the PSSM that its hits give."""

from functools import cached_property

from cyblast.api.batch_result import BatchResult, KarlinAltschul, Round, StoredDetails
from cyblast.api.psi.record import Block, Origin, PssmRecord, build_record
from cyblast.api.settings import Settings
from cyblast.core.blast_stat import Statistics
from cyblast.core.letters.alphabet import decode, encode
from cyblast.core.profiles.msa import MultipleAlignment

USUAL_INCLUSION = 0.002
HIGHEST_COMPARED_EVALUE = 10.0  # BLAST+ takes any higher one for this when it tests for convergence


class Iteration:
    """`whole` has all subjects that were traced, more than a report shows. `masked` is the query as scored."""

    def __init__(self, whole: BatchResult, searched_with: PssmRecord | None, masked: bytes, settings: Settings) -> None:
        self.whole, self.searched_with, self._masked, self._settings = whole, searched_with, masked, settings
        self.alignments = whole.alignments[0]  # after a search by pattern, those of its first occurrence
        self.subjects = dict(self.alignments.by_subject())  # the HSPs of each, by OID and best first
        self._threshold = settings.given.get("inclusion_ethresh", USUAL_INCLUSION)
        self.included = frozenset(
            oid
            for oid, hsps in self.subjects.items()
            if min(self.alignments[hsps[0]]["evalue"], HIGHEST_COMPARED_EVALUE) < self._threshold
        )
        self.is_past = False  # whether the next round has begun
        self._was_chosen = False

    def include(self, oids: frozenset[int]) -> None:
        self.included, self._was_chosen = oids, True
        self.__dict__.pop("pssm", None)

    def shown(self, number: int, model: frozenset[int]) -> BatchResult:
        """As it is reported. `model` is what the round before included."""
        converged = number > 1 and bool(self.subjects) and self.included <= model
        summary = Round(number, model, converged, len(self.alignments)) if self._settings.options.iterated else None
        batch = cut(self.whole, self._settings)._replace(round=summary)
        if "phi_pattern" in self._settings.given and self.searched_with and (statistics := batch.statistics(0)):
            # Once a search has begun with a pattern, BLAST+ shows the query's own ungapped statistics.
            ungapped = KarlinAltschul(*self._query_ungapped(), *statistics.ungapped[3:])
            return batch._replace(details=StoredDetails([statistics._replace(ungapped=ungapped)], [{}]))
        return batch

    @cached_property
    def pssm(self) -> PssmRecord:
        """Made afresh from the query and the included subjects."""
        scoring, pseudocount = self._settings.scoring, self._settings.given.get("pseudocount", 0)
        record = build_record(self.whole.queries.defline(0), self._purged_alignment(), scoring, pseudocount)
        if self.searched_with and (before := self.searched_with.gapped) and record.gapped:
            # BLAST+ hands lambda and H on, which shows if the first PSSM was made for other gap costs.
            record = record._replace(gapped=(before[0], record.gapped[1], before[2]))
        return record._replace(origin=self._origin(), gap_open=scoring.gap_open, gap_extend=scoring.gap_extend)

    def _purged_alignment(self) -> MultipleAlignment:
        queries = self.whole.queries
        msa = MultipleAlignment(queries.codes[0].replace(encode("O"), encode("X")))
        for oid, hsps in self.subjects.items():
            if oid in self.included:
                good = [index for index in hsps if self.alignments[index]["evalue"] < self._threshold]
                msa.add_subject(self.alignments, hsps[:1] if self._was_chosen and not good else good, queries[0].start)
        msa.purge()
        return msa

    def _origin(self) -> Origin | None:
        statistics = self.whole.statistics(0)
        if statistics is None or statistics.gapped is None:
            return None
        ungapped, gapped = statistics.ungapped[:3], statistics.gapped[:3]
        if not self.searched_with:
            return Origin(ungapped, None if self.whole.patterns else ungapped, gapped)
        return Origin(self._query_ungapped(), ungapped, gapped)

    def _query_ungapped(self) -> Block:
        block = Statistics(self._settings.scoring, decode(self._masked)).block
        return block["lambda_"], block["K"], block["H"]


def cut(batch: BatchResult, settings: Settings) -> BatchResult:
    """Without the subjects beyond the limit of the report."""
    return batch._replace(alignments=[each.first_subjects(settings.options.hitlist_size) for each in batch.alignments])
