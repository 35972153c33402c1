"""The keyword options of rpsblast and rpstblastn. The database fixes the matrix, the gap costs and the words."""

from typing import Literal, TypedDict


class _ProfileOptions(TypedDict, total=False):
    release: str
    evalue: float
    comp_based_stats: int
    window_size: int
    xdrop_ungap: float
    xdrop_gap: float
    xdrop_gap_final: float
    seg: bool | tuple[int, float, float]
    soft_masking: bool
    lcase_masking: bool
    dbsize: int
    searchsp: int
    max_target_seqs: int
    num_alignments: int
    num_descriptions: int
    max_hsps: int
    qcov_hsp_perc: float
    query_loc: tuple[int, int]
    parse_deflines: bool
    num_threads: int
    mt_mode: int


class RpsblastOptions(_ProfileOptions, total=False):
    subject_besthit: bool
    culling_limit: int
    best_hit_overhang: float
    best_hit_score_edge: float


class RpstblastnOptions(_ProfileOptions, total=False):
    strand: Literal["both", "plus", "minus"]
    query_gencode: int
