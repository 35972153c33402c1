from collections.abc import Iterable

from cyblast.api.asn1.emitters import Emitter
from cyblast.api.batch_result import Masks
from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

class HspElements:
    def __init__(self, out: Emitter, settings: Settings, is_old_style: bool) -> None: ...
    def set_query(self, length: int, masks: Masks) -> None: ...
    def write(
        self, alignments: Alignments, indices: Iterable[int], subject_offset: int, subject_length: int
    ) -> None: ...
