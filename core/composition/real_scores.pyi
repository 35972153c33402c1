from collections.abc import Sequence

RANKED_LETTERS: str

def finished_scores(
    values: Sequence[Sequence[float]], rows: Sequence[float], columns: Sequence[float], margin: float
) -> tuple[list[list[int]], int, bool]: ...
