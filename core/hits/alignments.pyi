from typing import TypedDict, type_check_only

RECORD_FIELDS: list[tuple[str, str]]

@type_check_only
class Alignment(TypedDict):
    oid: int
    subject_length: int
    query_start: int
    query_stop: int
    subject_start: int
    subject_stop: int
    subject_strand: int
    query_frame: int
    subject_frame: int
    adjustment: int
    score: int
    bit_score: float
    evalue: float
    linked: int
    columns: int
    shift_marks: int
    identities: int
    scored_identities: int
    gaps: int
    gap_openings: int
    first_letter: int
    first_edit: int

class Alignments:
    def __init__(self, searched: bool = True) -> None: ...
    @property
    def searched(self) -> bool: ...
    def __len__(self) -> int: ...
    def __getitem__(self, index: int) -> Alignment: ...
    def rows(self, index: int) -> tuple[str, str]: ...
    def records(self) -> bytes: ...
    def first_subjects(self, count: int) -> Alignments: ...
    def by_subject(self) -> list[tuple[int, range]]: ...
    def append(
        self,
        oid: int,
        subject_length: int,
        query_start: int,
        subject_start: int,
        query_row: str,
        subject_row: str,
        score: int,
        bit_score: float,
        evalue: float,
        strand: int = 1,
        *,
        query_frame: int = 0,
        subject_frame: int = 0,
        linked: int = 1,
        adjustment: int = 0,
        scored_identities: int | None = None,
    ) -> None: ...
