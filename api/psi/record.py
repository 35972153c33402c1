"""PssmRecord: all that a PSSM file can hold, and how it is made from a multiple alignment.

A table is one flat sequence. It has an entry for each of the 28 letter codes, column by column.
"""

from array import array
from collections.abc import Sequence
from typing import TypeAlias

from cyblast.api.errors import PssmError
from cyblast.api.inputs.deflines import Defline, first_word
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.inputs.seqids import best_id
from cyblast.api.inputs.sequences import short_name
from cyblast.core.letters.alphabet import LETTERS
from cyblast.core.profiles.msa import MultipleAlignment
from cyblast.core.profiles.msa_columns import ColumnStatistics
from cyblast.core.profiles.pssm import NoStatisticsError, Pssm, PssmScorer
from cyblast.core.stats.scoring import ScoringSystem
from cyblast.core.tuples import NamedTuple

ROWS = len(LETTERS)
NO_SCORE = -32768
AMINO_ACID_CODES = [LETTERS.index(letter) for letter in AMINO_ACIDS]

Block: TypeAlias = tuple[float, float, float]  # lambda, K, H


class Evidence(NamedTuple):
    """What the multiple alignment showed in each column. A search needs none of it."""

    observed: Sequence[float] | None = None  # a table of weighted frequencies
    information: Sequence[float] | None = None  # in bits
    relative_weights: Sequence[float] | None = None  # of the observed letters against the pseudocounts
    sigmas: Sequence[float] | None = None
    block_sizes: Sequence[int] | None = None
    row_counts: Sequence[int] | None = None


class Origin(NamedTuple):
    """The statistics of the search whose hits a PSSM was made from."""

    query_ungapped: Block
    ungapped: Block | None  # of the PSSM that it used, or else of the query; None after a search by pattern
    gapped: Block


class PssmRecord(NamedTuple):
    """It has scores, or frequencies, or both."""

    defline: Defline
    codes: bytes  # of the query
    scores: Sequence[int] | None
    frequencies: Sequence[float] | None  # the targets; files call them freqRatios
    ungapped: Block | None = None
    gapped: Block | None = None
    evidence: Evidence = Evidence()
    origin: Origin | None = None
    matrix: str | None = None
    gap_open: int | None = None
    gap_extend: int | None = None
    pseudocount: int | None = None
    scaling_factor: int = 1
    word_threshold: float | None = None

    def with_scores(self, scoring: ScoringSystem) -> "PssmRecord":
        """If it has none, they are made from the frequencies, with the gapped statistics alone, as in BLAST+."""
        return self if self.scores is not None else _scored(self, scoring)._replace(ungapped=None)

    def as_query(self, parse_deflines: bool) -> "PssmRecord":
        """Unless ids are to be parsed, BLAST+'s reports show the first word of the title in place of a local one."""
        defline, best = self.defline, best_id(self.defline.ids)
        stand_in = "" if parse_deflines or best.tag != "lcl" else first_word(defline.title) or best.label
        return self._replace(defline=defline._replace(stand_in=stand_in))

    def for_engine(self, location: tuple[int, int] | None = None) -> Pssm:
        """The columns within a 0-based, half-open location."""
        assert self.scores is not None
        part = slice(location[0] * ROWS, location[1] * ROWS) if location else slice(None)
        return Pssm(self.scores[part], self.frequencies and self.frequencies[part], self.ungapped, self.gapped)


def build_record(defline: Defline, msa: MultipleAlignment, scoring: ScoringSystem, pseudocount: int = 0) -> PssmRecord:
    """From an alignment that has been purged."""
    columns = ColumnStatistics(msa, scoring, pseudocount)
    evidence = Evidence(
        observed=array("d", columns.observed),
        information=array("d", columns.information),
        relative_weights=array("d", columns.relative_weights),
        sigmas=array("d", columns.sigmas),
        block_sizes=array("i", columns.block_sizes),
        row_counts=array("i", columns.row_counts),
    )
    frequencies = array("d", columns.frequencies)
    record = PssmRecord(defline, msa.query, None, frequencies, evidence=evidence, matrix=scoring.name)
    return _scored(record._replace(pseudocount=pseudocount), scoring)


def _scored(record: PssmRecord, scoring: ScoringSystem) -> PssmRecord:
    assert record.frequencies is not None
    name = short_name(record.defline)
    if not scoring.has_frequencies:
        raise PssmError(f"{name}: {scoring.name} has no target frequencies, so it cannot give a PSSM its scores")
    scorer = PssmScorer(scoring)
    try:
        scores = scorer.scores(record.codes, record.frequencies)
        ungapped, gapped = scorer.statistics(record.codes, scores)
    except NoStatisticsError:
        raise PssmError(
            f"{name}: PSSM has positive average score, or no positive score, and so no statistics"
        ) from None
    return record._replace(scores=array("i", scores), ungapped=ungapped, gapped=gapped)
