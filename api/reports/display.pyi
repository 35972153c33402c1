from collections.abc import Iterable, Mapping
from typing import NamedTuple

from cyblast.api.settings import Settings
from cyblast.core.hits.alignments import Alignments

class Style(NamedTuple):
    full_matrix: bool
    mask_letter: str
    clips_masks: bool

TEXT: Style
XML: Style
XML2: Style

class Shown(NamedTuple):
    query_row: str
    midline: str
    subject_row: str
    positives: int
    query_start: int
    query_end: int
    subject_start: int
    subject_end: int
    query_frame: int
    subject_frame: int

class Display:
    def __init__(self, settings: Settings, style: Style) -> None: ...
    def set_query(self, length: int, masks: Mapping[int, Iterable[tuple[int, int]]] | None) -> int: ...
    def hsp(self, alignments: Alignments, index: int, subject_offset: int, subject_length: int) -> Shown: ...

def frame_of(strand: int, start: int, stop: int, length: int) -> int: ...
