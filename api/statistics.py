"""The statistics of local alignments, as a library. Logarithms are natural, and a search space is in pairs of letters.

The theory is that of Karlin and Altschul (PNAS 87:2264, 1990, and 90:5873, 1993).
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import exp, expm1, lgamma, log, log1p

from cyblast.api.errors import OptionError
from cyblast.api.scoring.matrices import matrix_defaults, scoring_system
from cyblast.api.scoring.substitutions import FrequencySource, Matrix, MatrixSource, find_frequencies, find_matrix
from cyblast.core.blast_stat import Statistics, chance_alignment_length
from cyblast.core.stats import sum_stats
from cyblast.core.stats.simulation import NoStatistics, ungapped_statistics

__all__ = [
    "Parameters",
    "evalue_of_p",
    "finite_size_evalue",
    "gapped_parameters",
    "p_value",
    "sum_evalue",
    "sum_p_value",
    "target_frequencies",
    "ungapped_parameters",
]


@dataclass(frozen=True, kw_only=True)
class Parameters:
    """The parameters of a scoring system. A chance alignment with score S has about `alpha * S + beta` letters.

    >>> blosum62 = Parameters(lambda_=0.267, K=0.041, alpha=1.9, beta=-30)
    >>> round(blosum62.bit_score(172), 1)
    70.9
    """

    lambda_: float
    K: float
    alpha: float
    beta: float = 0.0

    @property
    def H(self) -> float:
        """The relative entropy, in nats for each aligned pair."""
        return self.lambda_ / self.alpha

    def bit_score(self, score: float) -> float:
        return (self.lambda_ * score - log(self.K)) / log(2)

    def evalue(self, score: float, search_space: float) -> float:
        return self.K * search_space * exp(-self.lambda_ * score)

    def alignment_length(self, score: float) -> float:
        return self.alpha * score + self.beta

    def length_adjustment(self, query_length: int, database_letters: int, *, database_sequences: int = 1) -> int:
        """The length of a chance alignment with an E-value of 1, which BLAST takes from every sequence's length."""
        sizes = query_length, database_letters, database_sequences
        if min(sizes) < 1:
            raise OptionError(f"lengths and counts must be positive, not {sizes}")
        return chance_alignment_length(self.lambda_, self.K, self.alpha, self.beta, *sizes)

    def search_space(self, query_length: int, database_letters: int, *, database_sequences: int = 1) -> int:
        """The product of the effective lengths."""
        adjustment = self.length_adjustment(query_length, database_letters, database_sequences=database_sequences)
        return (query_length - adjustment) * max(database_letters - database_sequences * adjustment, 1)

    def p_value_bounds(self, score: int, search_space: float) -> tuple[float, float]:
        """Between these lies the chance that the best score reaches this one, if scores have no common factor."""
        return p_value(self.evalue(score, search_space)), p_value(self.evalue(score - 1, search_space))

    def least_significant_length(self, search_space: float, *, significance: float | None = None) -> float:
        """The letters that a true alignment needs on average to be significant. By default K stands for the level."""
        return log(search_space * self.K / (self.K if significance is None else significance)) / self.H

    def sum_score(self, scores: Sequence[float], search_space: float, *, gap: int | None = None) -> float:
        """In nats, of alignments that lie in the same order in two sequences, whose effective lengths give the space.

        With `gap`, each starts within that many letters of the one before, in both sequences.
        """
        count, nats = len(scores), sum(self.lambda_ * score - log(self.K) for score in scores)
        if gap is None:
            return nats - count * log(search_space) + lgamma(count + 1)
        return nats - log(search_space) - (count - 1) * 2 * log(gap) - lgamma(count + 1)


def ungapped_parameters(
    matrix: MatrixSource = "BLOSUM62",
    *,
    frequencies: FrequencySource | None = None,
    subject_frequencies: FrequencySource | None = None,
) -> Parameters:
    """Of any scores and frequencies. The subject's are by default those of the query, and those by default BLAST's.

    >>> parameters = ungapped_parameters("BLOSUM62")
    >>> print(f"{parameters.lambda_:.4f} {parameters.K:.3f} {parameters.H:.4f}")
    0.3176 0.134 0.4012
    """
    found, rows, columns = _resolved(matrix, frequencies, subject_frequencies)
    scores = [[found.score(a, b) for b in columns] for a in rows]
    try:
        lambda_, K, H = ungapped_statistics(scores, list(rows.values()), list(columns.values()))
    except NoStatistics as reason:
        raise OptionError(f"{found.name} has no statistics: {reason}") from None
    return Parameters(lambda_=lambda_, K=K, alpha=lambda_ / H)


def target_frequencies(
    matrix: MatrixSource = "BLOSUM62",
    *,
    frequencies: FrequencySource | None = None,
    subject_frequencies: FrequencySource | None = None,
) -> dict[tuple[str, str], float]:
    """How often each pair of letters occurs in the high-scoring ungapped alignments that the matrix is best at finding.

    >>> round(target_frequencies("BLOSUM62")["L", "L"], 4)
    0.029
    """
    found, rows, columns = _resolved(matrix, frequencies, subject_frequencies)
    lambda_ = ungapped_parameters(found, frequencies=rows, subject_frequencies=columns).lambda_
    return {(a, b): rows[a] * columns[b] * exp(lambda_ * found.score(a, b)) for a in rows for b in columns}


def gapped_parameters(
    matrix: str = "BLOSUM62", *, gapopen: int | None = None, gapextend: int | None = None
) -> Parameters:
    """From the tables of BLAST+, for a built-in matrix. `cyblast.api.calibrate` estimates those of other systems.

    >>> gapped_parameters("BLOSUM62", gapopen=11, gapextend=1)
    Parameters(lambda_=0.267, K=0.041, alpha=1.9, beta=-30.0)
    """
    statistics = _tabulated(matrix, gapopen, gapextend)
    alpha, beta = statistics.length_line
    return Parameters(lambda_=statistics.block["lambda_"], K=statistics.block["K"], alpha=alpha, beta=beta)


def finite_size_evalue(
    score: float,
    *,
    query_length: int,
    subject_length: int,
    database_letters: int,
    matrix: str = "BLOSUM62",
    gapopen: int | None = None,
    gapextend: int | None = None,
) -> float:
    """The E-value that blastp reports without composition adjustment. It depends on the subject's own length.

    >>> evalue = finite_size_evalue(100, query_length=300, subject_length=400, database_letters=10**7)
    >>> print(f"{evalue:.3g}")
    9.3e-05
    """
    if min(query_length, subject_length, database_letters) < 1:
        raise OptionError("lengths must be positive")
    return _tabulated(matrix, gapopen, gapextend).corrected_evalue(
        score, query_length, subject_length, database_letters
    )


def p_value(evalue: float) -> float:
    """The chance of at least one such alignment.

    >>> round(p_value(0.15), 2)
    0.14
    """
    return -expm1(-evalue)


def evalue_of_p(p: float) -> float:
    """The inverse of `p_value`.

    >>> round(evalue_of_p(0.87), 1)
    2.0
    """
    return -log1p(-p) if p < 1 else float("inf")


def sum_p_value(count: int, sum_score: float) -> float:
    """The chance that `count` alignments of one pair of sequences reach this sum score, as BLAST approximates it.

    >>> round(sum_p_value(1, 4.4), 3)
    0.012
    """
    if count < 1:
        raise OptionError(f"a sum needs at least one alignment, not {count}")
    return p_value(exp(min(-sum_score, 700))) if count == 1 else sum_stats.p_value(count, sum_score)


def sum_evalue(
    count: int, sum_score: float, *, subject_length: int, database_letters: int, decay: float = 0.5
) -> float:
    """The E-value of such a set in a database. `decay` pays for having tried sets of every size.

    >>> print(f"{sum_evalue(3, 21.95, subject_length=203, database_letters=21_210_388):.3f}")
    0.010
    """
    share = (1 - decay) * decay ** (count - 1)
    return evalue_of_p(sum_p_value(count, sum_score)) / share * database_letters / subject_length


def _resolved(
    matrix: MatrixSource, frequencies: FrequencySource | None, subject_frequencies: FrequencySource | None
) -> tuple[Matrix, dict[str, float], dict[str, float]]:
    found = find_matrix(matrix)
    rows = find_frequencies(frequencies, found)
    return found, rows, rows if subject_frequencies is None else find_frequencies(subject_frequencies, found)


def _tabulated(matrix: str, gapopen: int | None, gapextend: int | None) -> Statistics:
    usual = matrix_defaults(matrix)
    gaps = usual.gap_open if gapopen is None else gapopen, usual.gap_extend if gapextend is None else gapextend
    return Statistics(scoring_system(matrix, gaps))
