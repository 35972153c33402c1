"""The keyword options of a search, named as BLAST+'s flags."""

import os
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, TypedDict, TypeVar

from cyblast.api.errors import OptionError
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.phi.patterns import Pattern
    from cyblast.api.scoring.calibration import Calibration
    from cyblast.api.scoring.substitutions import MatrixSource
else:  # their modules are slow to import, and a name in quotes would have the compiler started for it
    Pattern = Calibration = MatrixSource = object

INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1
HIGHEST_GAP_COST = 10_000  # under a calibration
CURE = "; for any others, add -calibrate, or pass the file from `cyblast calibrate -json` as -calibration"

Strand = Literal["both", "plus", "minus"]
TemplateType = Literal["coding", "optimal", "coding_and_optimal"]
SplitBy = Literal["queries", "subjects"]
ListKind = Literal["gi", "seqid", "taxid", "ipg"]
Seg = bool | tuple[int, float, float]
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
FILE_OPTIONS = (*LIST_OPTIONS, "matrix", "calibration")  # whose value may name a file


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
    calibration: FilePath | Calibration
    calibrate: bool


class _TaskOptions(_SequenceOptions, _GapOptions, total=False):
    task: str
    ungapped: bool
    smith_waterman: bool


class _ProteinOptions(_SequenceOptions, total=False):
    matrix: MatrixSource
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
    phi_pattern: str | Pattern


class RpsblastOptions(_ProfileOptions, _BestHitOptions, total=False):
    """The keywords of `rpsblast`."""


class RpstblastnOptions(_ProfileOptions, _TranslatedQueryOptions, total=False):
    """The keywords of `rpstblastn`."""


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
