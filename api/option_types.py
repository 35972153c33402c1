"""The keywords of each search, for type checkers. A test holds them equal to `options.OPTION_NAMES`."""

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, TypedDict

from cyblast.api.options import Strand, TemplateType

if TYPE_CHECKING:
    from cyblast.api.phi.patterns import Pattern
    from cyblast.api.scoring.calibration import Calibration
    from cyblast.api.scoring.substitutions import MatrixSource

Seg = bool | tuple[int, float, float]
FilePath = str | os.PathLike[str]


class _CommonOptions(TypedDict, total=False):
    """What all programs take. Locations count from 1 and include both ends; X-drops are in bits."""

    release: str
    evalue: float
    window_size: int
    soft_masking: bool
    lcase_masking: bool
    xdrop_ungap: float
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


class _BestHitOptions(TypedDict, total=False):
    subject_besthit: bool
    culling_limit: int
    best_hit_overhang: float
    best_hit_score_edge: float


class _SequenceOptions(_CommonOptions, _BestHitOptions, total=False):
    """Those of a search of sequences, not of profiles."""

    word_size: int
    db_soft_mask: int | str
    db_hard_mask: int | str
    gilist: FilePath
    negative_gilist: FilePath
    seqidlist: FilePath
    negative_seqidlist: FilePath
    taxids: int | Iterable[int]
    negative_taxids: int | Iterable[int]
    taxidlist: FilePath
    negative_taxidlist: FilePath
    no_taxid_expansion: bool
    subject_loc: tuple[int, int]


class _XdropOptions(TypedDict, total=False):
    xdrop_gap: float
    xdrop_gap_final: float


class _GapOptions(_XdropOptions, total=False):
    gapopen: int
    gapextend: int
    calibration: "FilePath | Calibration"
    calibrate: bool


class _TaskOptions(_SequenceOptions, _GapOptions, total=False):
    task: str
    ungapped: bool
    smith_waterman: bool


class _ProteinOptions(_SequenceOptions, total=False):
    matrix: "MatrixSource"
    threshold: float
    seg: Seg


class _GappedProteinOptions(_ProteinOptions, _GapOptions, total=False):
    comp_based_stats: int
    use_sw_tback: bool


class _ProteinSubjectOptions(_GappedProteinOptions, total=False):
    ipglist: FilePath
    negative_ipglist: FilePath


class _TranslatedQueryOptions(TypedDict, total=False):
    strand: Strand
    query_gencode: int


class _LinkingOptions(TypedDict, total=False):
    sum_stats: bool
    max_intron_length: int


class _ProfileOptions(_CommonOptions, _XdropOptions, total=False):
    """A database of profiles fixes the matrix, the gap costs and the words."""

    comp_based_stats: int
    seg: Seg


class BlastpOptions(_TaskOptions, _ProteinSubjectOptions, total=False):
    """The keywords of `blastp`."""


class BlastxOptions(BlastpOptions, _TranslatedQueryOptions, _LinkingOptions, total=False):
    """The keywords of `blastx`."""

    frame_shift_penalty: int


class TblastnOptions(_TaskOptions, _GappedProteinOptions, _LinkingOptions, total=False):
    """The keywords of `tblastn`."""

    db_gencode: int
    frame_shift_penalty: int


class TblastxOptions(_ProteinOptions, _TranslatedQueryOptions, _LinkingOptions, total=False):
    """The keywords of `tblastx`."""

    db_gencode: int


class BlastnOptions(_TaskOptions, total=False):
    """The keywords of `blastn`."""

    reward: int
    penalty: int
    strand: Strand
    dust: bool | tuple[int, int, int]
    filtering_db: FilePath
    no_greedy: bool
    template_type: TemplateType
    template_length: int
    off_diagonal_range: int
    perc_identity: float
    min_raw_gapped_score: int
    sum_stats: bool


class PhiblastOptions(_ProteinSubjectOptions, total=False):
    """The keywords of `phiblast`."""

    gap_trigger: float
    sum_stats: bool


class PsiblastOptions(PhiblastOptions, total=False):
    """The keywords of `psiblast` and `pssms`."""

    num_iterations: int
    inclusion_ethresh: float
    pseudocount: int
    phi_pattern: "str | Pattern"


class RpsblastOptions(_ProfileOptions, _BestHitOptions, total=False):
    """The keywords of `rpsblast`."""


class RpstblastnOptions(_ProfileOptions, _TranslatedQueryOptions, total=False):
    """The keywords of `rpstblastn`."""


class AnyOptions(BlastnOptions, BlastxOptions, TblastnOptions, PsiblastOptions, total=False):
    """Those of any one program."""
