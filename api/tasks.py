"""The tasks of each program: named sets of defaults, which explicit options override."""

from typing import NamedTuple

from cyblast.core.options import Release


class Task(NamedTuple):
    matrix: str = "BLOSUM62"  # brings the gap costs, the two-hit window and the threshold with it
    word_size: int = 3
    threshold: float | None = None  # if set, it holds for every matrix
    evalue: float = 10.0
    seg: bool = False
    comp_based_stats: int = 2
    chaining: bool = False
    batch_letters: int = 10_000  # a batch of queries ends with the query that reaches this total


def tasks_of(program: str, release: Release) -> dict[str, Task]:
    """A program's tasks by name, the default one first."""
    fast_word_size, fast_threshold = release.fast_task_words
    return {
        "blastp": {
            "blastp": Task(),
            "blastp-fast": Task(word_size=fast_word_size, threshold=fast_threshold, chaining=release.chains_fast_task),
            "blastp-short": Task(matrix="PAM30", word_size=2, evalue=release.short_task_evalue),
        },
    }[program]
