from collections.abc import Sequence

class ProfileVolume:
    def __init__(
        self,
        first_oid: int,
        lengths: Sequence[int],
        kappas: Sequence[float],
        width: int,
        scores: bytes | memoryview,
        frequencies: bytes | memoryview | None,
        words: bytes | memoryview,
    ) -> None: ...
    @property
    def first_oid(self) -> int: ...
    @property
    def count(self) -> int: ...
    @property
    def has_frequencies(self) -> bool: ...
