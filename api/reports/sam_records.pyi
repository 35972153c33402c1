from collections.abc import Callable

from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

class SamRecords:
    def __init__(
        self,
        settings: Settings,
        describe: Callable[[int], tuple[bytes, int, int]],
        *,
        query_is_read: bool,
        has_letters: bool,
    ) -> None: ...
    def take(self) -> bytes: ...
    def add(self, alignments: Alignments, query_name: bytes, query_length: int) -> None: ...
