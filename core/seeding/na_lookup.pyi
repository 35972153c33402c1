from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_queries import PackedQueries

class NucleotideTable:
    def __init__(
        self,
        queries: PackedQueries,
        keys: KeyMaker,
        start: int,
        stop: int,
        word_size: int,
        stride: int = 1,
        falling: bool = False,
    ) -> None: ...
    @property
    def queries(self) -> PackedQueries: ...
    @property
    def keys(self) -> KeyMaker: ...
    def __getitem__(self, key: int) -> list[int]: ...
