"""The keyword options of a search, named as BLAST+'s flags."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Literal, TypeVar

from cyblast.api.errors import OptionError
from cyblast.core.tuples import NamedTuple

if TYPE_CHECKING:
    from cyblast.api.option_types import AnyOptions as AnyOptions
else:  # which it is at run time; making the TypedDicts would slow the start of every command
    AnyOptions = dict

INT32_MAX = 2**31 - 1
INT64_MAX = 2**63 - 1
HIGHEST_GAP_COST = 10_000  # under a calibration
CURE = "; for any others, add -calibrate, or pass the file from `cyblast calibrate -json` as -calibration"

Strand = Literal["both", "plus", "minus"]
TemplateType = Literal["coding", "optimal", "coding_and_optimal"]
SplitBy = Literal["queries", "subjects"]
ListKind = Literal["gi", "seqid", "taxid", "ipg"]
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


def _names(text: str) -> frozenset[str]:
    return frozenset(text.split())


_COMMON = _names(
    "release evalue window_size soft_masking lcase_masking xdrop_ungap dbsize searchsp max_target_seqs num_alignments "
    "num_descriptions max_hsps qcov_hsp_perc query_loc parse_deflines num_threads mt_mode"
)
_BEST_HITS = _names("subject_besthit culling_limit best_hit_overhang best_hit_score_edge")
_PROTEIN_LISTS = _names("ipglist negative_ipglist")
_SUBJECTS = _names("db_soft_mask db_hard_mask no_taxid_expansion subject_loc").union(LIST_OPTIONS) - _PROTEIN_LISTS
_SEQUENCES = _COMMON | _BEST_HITS | _SUBJECTS | {"word_size"}
_XDROPS = _names("xdrop_gap xdrop_gap_final")
_GAPS = _XDROPS | _names("gapopen gapextend calibration calibrate")
_TASKS = _names("task ungapped smith_waterman")
_PROTEINS = _SEQUENCES | _names("matrix threshold seg")
_GAPPED_PROTEINS = _PROTEINS | _GAPS | _names("comp_based_stats use_sw_tback")
_NUCLEOTIDES = _names(
    "reward penalty strand dust filtering_db no_greedy template_type template_length off_diagonal_range perc_identity "
    "min_raw_gapped_score sum_stats"
)
_TRANSLATED_QUERY = _names("strand query_gencode")
_LINKING = _names("sum_stats max_intron_length")
_ROUNDS = _names("num_iterations inclusion_ethresh pseudocount phi_pattern gap_trigger sum_stats")
_PROFILES = _COMMON | _XDROPS | _names("comp_based_stats seg")
_TBLASTN = _GAPPED_PROTEINS | _TASKS | _LINKING | _names("db_gencode frame_shift_penalty")

OPTION_NAMES = {
    "blastp": _GAPPED_PROTEINS | _TASKS | _PROTEIN_LISTS,
    "blastn": _SEQUENCES | _GAPS | _TASKS | _NUCLEOTIDES,
    "blastx": _GAPPED_PROTEINS | _TASKS | _PROTEIN_LISTS | _TRANSLATED_QUERY | _LINKING | {"frame_shift_penalty"},
    "tblastn": _TBLASTN,
    "tblastx": _PROTEINS | _TRANSLATED_QUERY | _LINKING | {"db_gencode"},
    "rpsblast": _PROFILES | _BEST_HITS,
    "rpstblastn": _PROFILES | _TRANSLATED_QUERY,
    "psiblast": _GAPPED_PROTEINS | _PROTEIN_LISTS | _ROUNDS,
    "psitblastn": _TBLASTN - _names("query_loc frame_shift_penalty smith_waterman"),
}


def choose(option: str, name: str, choices: Mapping[str, T]) -> T:
    if name not in choices:
        raise OptionError(f"{option} must be one of {', '.join(choices)}, not {name!r}")
    return choices[name]


def suggestion(mistyped: str, names: Iterable[str]) -> str:
    """The end of an error message that offers the closest name, if any is close."""
    from difflib import get_close_matches

    return "".join(f"; did you mean {name}?" for name in get_close_matches(mistyped, list(names), n=1))
