from collections.abc import Iterable

from cyblast.api.asn1.emitters import Emitter
from cyblast.api.asn1.values import Choice
from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

class SeqAlignValues:
    def __init__(self, out: Emitter, settings: Settings, in_database: bool) -> None: ...
    def set_query(self, seqid: Choice, length: int, searched_length: int) -> None: ...
    def write(
        self, alignments: Alignments, indices: Iterable[int], seqid: Choice, subject_offset: int, subject_length: int
    ) -> None: ...
