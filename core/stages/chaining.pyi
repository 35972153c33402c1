from collections.abc import Iterable

def chained(
    segments: Iterable[tuple[int, int, int, int]],
    gap_open: int,
    gap_extend: int,
    ungapped_cutoff: int,
    gapped_cutoff: int,
) -> list[tuple[int, int, int, int]]: ...
