"""The small read-only values that searches give to Python.

They are no tuples, so that a later release can add a field. The command line never imports this module.
"""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Progress:
    """What a `progress` function is told.

    A search counts queries, and those under way by the share of the subjects that they have met. A calibration counts
    batches of random pairs, and its total is a guess that may change.

    >>> from cyblast.api import blastp
    >>> reports = []
    >>> results = list(blastp("examples/queries.fa", "examples/proteins.fa", progress=reports.append))
    >>> reports[-1]
    Progress(done=6, total=6)
    """

    done: float
    total: int | None  # unknown for an iterator, a stream, or a file that is compressed, huge or not FASTA


@dataclass(frozen=True, kw_only=True)
class Diagnostics:
    """The work of the stages before the traceback. The counts of what was kept follow from BLAST's rules alone.

    The others tell what cyblast did, which is less than BLAST+ does: it skips what cannot reach the cutoff.

    >>> from cyblast.api import blastp
    >>> results = blastp("MKTAYIAKQRQISFVKSHFSRQ", "WWMKTAYIAKQRQISFVKSH", count_words=True)
    >>> _ = list(results)
    >>> results.diagnostics
    Diagnostics(word_hits=16, ungapped_tried=1, ungapped_kept=1, gapped_tried=1, gapped_kept=1)
    """

    word_hits: int | None = None  # only with `count_words`, since a search may otherwise use no word table
    ungapped_tried: int = 0
    ungapped_kept: int = 0
    gapped_tried: int = 0
    gapped_kept: int = 0


@dataclass(frozen=True, kw_only=True)
class SearchStatistics:
    """What the E-values of one query rest on; for a translated query, those of its first usable frame.

    >>> from cyblast.api import blastp
    >>> (result,) = blastp("MKTAYIAKQRQISFVKSHFSRQ", "WWMKTAYIAKQRQISFVKSH")
    >>> result.statistics
    SearchStatistics(lambda_=0.267, K=0.041, H=0.14, length_adjustment=0, search_space=440)
    """

    lambda_: float
    K: float
    H: float
    length_adjustment: int
    search_space: int
