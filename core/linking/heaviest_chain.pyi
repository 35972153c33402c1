from collections.abc import Callable, Iterable

def best_chains(
    boxes: Iterable[tuple[int, int, int, int, int]],
    cutoff: int,
    reach: int,
    choose: Callable[[list[int]], Iterable[int]],
) -> list[list[int]]: ...
