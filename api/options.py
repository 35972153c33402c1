"""The keyword options of a search, named as BLAST+'s flags."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, NamedTuple, TypedDict, TypeVar

from cyblast.api.errors import OptionError
from cyblast.api.rps.options import RpsblastOptions, RpstblastnOptions

if TYPE_CHECKING:
    from cyblast.api.phi.patterns import Pattern
    from cyblast.api.scoring.calibration import Calibration
    from cyblast.api.scoring.substitutions import MatrixSource

INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1
HIGHEST_GAP_COST = 10_000  # under a calibration
CURE = "; for any others, add -calibrate, or pass the file from `cyblast calibrate -json` as -calibration"

Strand = Literal["both", "plus", "minus"]
TemplateType = Literal["coding", "optimal", "coding_and_optimal"]
SplitBy = Literal["queries", "subjects"]
ListKind = Literal["gi", "seqid", "taxid", "ipg"]
FilePath = str | os.PathLike[str]
T = TypeVar("T")


class LocationError(OptionError):
    """`query_loc` or `subject_loc` is not a range. BLAST+ gives this mistake an exit code of its own."""


class Restriction(NamedTuple):
    """A list that selects subjects of a database, or if `negative` leaves them out."""

    kind: ListKind
    negative: bool
    value: str | tuple[int, ...]  # a file, or the taxids themselves
    expands: bool = False  # whether a taxid brings in its descendants


LIST_OPTIONS: dict[str, ListKind] = {
    sign + name: kind
    for name, kind in dict[str, ListKind](
        gilist="gi", seqidlist="seqid", taxids="taxid", taxidlist="taxid", ipglist="ipg"
    ).items()
    for sign in ("", "negative_")
}


class Options(TypedDict, total=False):
    """What all programs take. Locations count from 1 and include both ends; X-drops are in bits."""

    release: str
    evalue: float
    word_size: int
    window_size: int
    soft_masking: bool
    lcase_masking: bool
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
    xdrop_ungap: float
    dbsize: int
    searchsp: int
    max_target_seqs: int
    num_alignments: int
    num_descriptions: int
    max_hsps: int
    qcov_hsp_perc: float
    subject_besthit: bool
    culling_limit: int
    best_hit_overhang: float
    best_hit_score_edge: float
    query_loc: tuple[int, int]
    subject_loc: tuple[int, int]
    parse_deflines: bool
    num_threads: int
    mt_mode: int


class _GappedOptions(Options, total=False):
    task: str
    gapopen: int
    gapextend: int
    ungapped: bool
    xdrop_gap: float
    xdrop_gap_final: float
    calibration: "FilePath | Calibration"
    calibrate: bool
    smith_waterman: bool


class _ProteinOptions(Options, total=False):
    matrix: "MatrixSource"
    threshold: float
    seg: bool | tuple[int, float, float]


class _TranslatedOptions(_ProteinOptions, total=False):
    sum_stats: bool
    max_intron_length: int


class _GappedProteinOptions(_GappedOptions, _ProteinOptions, total=False):
    comp_based_stats: int
    use_sw_tback: bool


class BlastpOptions(_GappedProteinOptions, total=False):
    ipglist: FilePath
    negative_ipglist: FilePath


class BlastxOptions(BlastpOptions, _TranslatedOptions, total=False):
    strand: Strand
    query_gencode: int
    frame_shift_penalty: int


class TblastnOptions(_GappedProteinOptions, _TranslatedOptions, total=False):
    db_gencode: int
    frame_shift_penalty: int


class TblastxOptions(_TranslatedOptions, total=False):
    strand: Strand
    query_gencode: int
    db_gencode: int


class BlastnOptions(_GappedOptions, total=False):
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


class PsiblastOptions(_ProteinOptions, total=False):
    gapopen: int
    gapextend: int
    xdrop_gap: float
    xdrop_gap_final: float
    gap_trigger: float
    calibration: "FilePath | Calibration"
    calibrate: bool
    comp_based_stats: int
    use_sw_tback: bool
    sum_stats: bool
    ipglist: FilePath
    negative_ipglist: FilePath
    num_iterations: int
    inclusion_ethresh: float
    pseudocount: int
    phi_pattern: "str | Pattern"


class AnyOptions(BlastnOptions, BlastxOptions, TblastnOptions, PsiblastOptions, total=False):
    """Those of any one program."""


OPTION_NAMES = {
    "blastp": BlastpOptions.__annotations__.keys(),
    "blastn": BlastnOptions.__annotations__.keys(),
    "blastx": BlastxOptions.__annotations__.keys(),
    "tblastn": TblastnOptions.__annotations__.keys(),
    "tblastx": TblastxOptions.__annotations__.keys(),
    "rpsblast": RpsblastOptions.__annotations__.keys(),
    "rpstblastn": RpstblastnOptions.__annotations__.keys(),
    "psiblast": PsiblastOptions.__annotations__.keys(),
    "psitblastn": TblastnOptions.__annotations__.keys() - {"query_loc", "frame_shift_penalty", "smith_waterman"},
}


def choose(option: str, name: str, choices: Mapping[str, T]) -> T:
    if name not in choices:
        raise OptionError(f"{option} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def suggestion(mistyped: str, names: Iterable[str]) -> str:
    """The end of an error message that offers the closest name, if any is close."""
    from difflib import get_close_matches

    return "".join(f"; did you mean {name}?" for name in get_close_matches(mistyped, list(names), n=1))
