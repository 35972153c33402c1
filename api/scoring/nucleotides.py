"""The rewards, penalties and gap costs for which BLAST+ has gapped statistics, from the table in `data/`."""

from functools import cache
from math import gcd

from cyblast.api.errors import OptionError
from cyblast.api.options import CURE
from cyblast.api.tables import table_rows
from cyblast.core.stats.scoring import NucleotideScoring

_Row = dict[str, float]


class UntabulatedError(OptionError):
    """The scores or gap costs have no statistics. BLAST+ gives this mistake an exit code of its own."""


@cache
def nucleotide_scoring(reward: int, penalty: int, gaps: tuple[int, int] | None) -> NucleotideScoring:
    """`gaps` is (open, extend), or None for an ungapped search, which may use any reward and penalty."""
    factor = gcd(reward, penalty)
    rows = [row for row in _table() if (row["reward"] * factor, row["penalty"] * factor) == (reward, penalty)]
    beta = None if not rows else rows[0]["ungapped_beta"] if factor == 1 else 0.0
    if gaps is None:
        return NucleotideScoring(reward, penalty, 0, 0, None, beta)
    if not rows:
        raise UntabulatedError(
            f"Substitution scores {reward} and {penalty} are not supported in a gapped search; supported are "
            f"{_listed('reward', 'penalty', _table(), 1)}, and their multiples{CURE}"
        )
    even_only = bool(rows[0]["even_only"])
    for row in rows:
        if (row["gap_open"] * factor, row["gap_extend"] * factor) == gaps:
            statistics = row["lambda"] / factor, row["K"], row["H"], row["alpha"] / factor, row["beta"]
            return NucleotideScoring(reward, penalty, *gaps, statistics, beta, even_only)
    least_open, least_extend = (int(rows[0][f"ungapped_from_{cost}"]) * factor for cost in ("open", "extend"))
    if gaps[0] < least_open or gaps[1] < least_extend:
        raise UntabulatedError(
            f"Gap existence and extension values {gaps[0]} and {gaps[1]} are not supported for substitution scores "
            f"{reward} and {penalty}; supported are {_listed('gap_open', 'gap_extend', rows, factor)}, and any from "
            f"{least_open}/{least_extend} up{CURE}"
        )
    return NucleotideScoring(reward, penalty, *gaps, None, beta, even_only)


def _listed(first: str, second: str, rows: list[_Row], factor: int) -> str:
    return ", ".join(dict.fromkeys(f"{row[first] * factor:.0f}/{row[second] * factor:.0f}" for row in rows))


@cache
def _table() -> list[_Row]:
    header, *rows = table_rows("nucleotide-gapped-parameters")
    return [dict(zip(header, map(float, row), strict=True)) for row in rows]
