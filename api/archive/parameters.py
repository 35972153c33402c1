"""The options of a search as the named parameters of BLAST+'s requests."""

from collections.abc import Iterator
from typing import Any, get_args

from cyblast.api.asn1.text import Node
from cyblast.api.asn1.values import Choice
from cyblast.api.options import OPTION_NAMES, TemplateType
from cyblast.api.reports.report import USUAL_HITLIST
from cyblast.api.settings import Settings
from cyblast.core.options import DustOptions, SegOptions
from cyblast.core.stats.scoring import NucleotideScoring

Keywords = dict[str, Any]

SEARCH_SPACE = "EffectiveSearchSpace"
# Those that mean one option each: its name, and the kind of the parameter's value.
PLAIN = {
    "EvalueThreshold": ("evalue", "cutoff"),
    "MatrixName": ("matrix", "string"),
    "MatchReward": ("reward", "integer"),
    "MismatchPenalty": ("penalty", "integer"),
    "GapOpeningCost": ("gapopen", "integer"),
    "GapExtensionCost": ("gapextend", "integer"),
    "WordSize": ("word_size", "integer"),
    "WordThreshold": ("threshold", "integer"),
    "WindowSize": ("window_size", "integer"),
    "GapXDropoff": ("xdrop_gap", "real"),
    "GapXDropoffFinal": ("xdrop_gap_final", "real"),
    "MaskAtHash": ("soft_masking", "boolean"),
    "RepeatFilteringDB": ("filtering_db", "string"),
    "MBTemplateLength": ("template_length", "integer"),
    "UngappedMode": ("ungapped", "boolean"),
    "CompositionBasedStats": ("comp_based_stats", "integer"),
    "SmithWatermanMode": ("use_sw_tback", "boolean"),
    "QueryGeneticCode": ("query_gencode", "integer"),
    "DbGeneticCode": ("db_gencode", "integer"),
    "SumStatistics": ("sum_stats", "boolean"),
    "LongestIntronLength": ("max_intron_length", "integer"),
    "PercentIdentity": ("perc_identity", "real"),
    "QueryCovHspPerc": ("qcov_hsp_perc", "real"),
    "MaxHspsPerSubject": ("max_hsps", "integer"),
    "Culling": ("culling_limit", "integer"),
    "UseSubjectBestHit": ("subject_besthit", "boolean"),
    "BestHitOverhang": ("best_hit_overhang", "real"),
    "BestHitScoreEdge": ("best_hit_score_edge", "real"),
    "InclusionThreshold": ("inclusion_ethresh", "real"),
    "PseudoCountWeight": ("pseudocount", "integer"),
    "GapTrigger": ("gap_trigger", "real"),
    "DbLength": ("dbsize", "big-integer"),
    SEARCH_SPACE: ("searchsp", "big-integer"),
    "HitlistSize": ("max_target_seqs", "integer"),
}
# For each filter: its switch, its defaults, and its three parameters.
FILTERS = {
    "dust": ("DustFiltering", DustOptions(), ("DustFilteringLevel", "DustFilteringWindow", "DustFilteringLinker")),
    "seg": ("SegFiltering", SegOptions(), ("SegFilteringWindow", "SegFilteringLocut", "SegFilteringHicut")),
}
EXTENSIONS = ("GapExtnAlgorithm", "GapTracebackAlgorithm")  # 0 is dynamic programming
TEMPLATE_TYPE = "MBTemplateType"
TEMPLATE_TYPES = get_args(TemplateType)
MASK_TYPES = {"db_soft_mask": 1, "db_hard_mask": 2}
TAXID_LISTS = {"TaxidList": "taxids", "NegativeTaxidList": "negative_taxids"}
GI_LISTS = ("GiList", "NegativeGiList")
ROUND_NUMBER = "Web_StepNumber"  # among the format options: that of an archive's round, or of a strategy's last
KNOWN = {
    *PLAIN,
    *(name for switch, _, names in FILTERS.values() for name in (switch, *names)),
    *EXTENSIONS,
    TEMPLATE_TYPE,
    *TAXID_LISTS,
    *("RequiredStart", "RequiredEnd", "LCaseMask", "DbFilteringAlgorithmId", "DbFilteringAlgorithmKey"),
    *("SubjectMaskingType", "RepeatFiltering", "IgnoreMsaMaster"),
}
_CONVERSIONS = {"string": str, "integer": int, "big-integer": int, "real": float, "boolean": bool}


def parameter(name: str, kind: str, value: Any) -> dict[str, Any]:
    if kind == "cutoff":
        value = Choice("e-value", float(value))
    return {"name": name, "value": Choice(kind, _CONVERSIONS[kind](value) if kind in _CONVERSIONS else value)}


def algorithm_options(settings: Settings) -> list[dict[str, Any]]:
    values = {**settings.given, **_in_effect(settings)}
    found = [parameter(name, kind, values[option]) for name, (option, kind) in PLAIN.items() if option in values]
    options, nucleotide = settings.options, settings.options.nucleotide
    switch, _, names = FILTERS["dust" if nucleotide else "seg"]
    if numbers := nucleotide.dust if nucleotide else options.seg:
        pairs = zip(names, numbers, strict=True)
        found += [parameter(name, "integer" if isinstance(number, int) else "real", number) for name, number in pairs]
    else:
        found.append(parameter(switch, "boolean", False))
    if nucleotide and nucleotide.template:
        found.append(parameter(TEMPLATE_TYPE, "integer", TEMPLATE_TYPES.index(nucleotide.template.kind)))
    if nucleotide and not nucleotide.greedy:
        found += [parameter(name, "integer", 0) for name in EXTENSIONS]
    return found


def _in_effect(settings: Settings) -> Keywords:
    """A request names no task, so whatever a task or a release may change is spelled out."""
    options, scoring = settings.options, settings.scoring
    values: Keywords = {
        "evalue": options.evalue,
        "word_size": options.word_size,
        "window_size": options.window_size,
        "soft_masking": options.soft_masking,
        "ungapped": not options.gapped,
        "max_target_seqs": options.hitlist_size,
    }
    if options.gapped:
        values |= {"gapopen": scoring.gap_open, "gapextend": scoring.gap_extend, "xdrop_gap": options.xdrop_gap}
    if isinstance(scoring, NucleotideScoring):
        values |= {"reward": scoring.reward, "penalty": scoring.penalty}
    else:
        values |= {"matrix": scoring.name, "threshold": options.threshold, "comp_based_stats": options.composition_mode}
    if options.nucleotide and options.nucleotide.template:
        values["template_length"] = options.nucleotide.template.length
    return values


def program_options(settings: Settings) -> Iterator[dict[str, Any]]:
    """Those that choose the parts of the sequences."""
    if settings.query_location:
        yield parameter("RequiredStart", "integer", settings.query_location[0])
        yield parameter("RequiredEnd", "integer", settings.query_location[1] - 1)
    if (mask := settings.database_mask) is not None:
        name, kind = ("DbFilteringAlgorithmId", "integer") if mask.isdigit() else ("DbFilteringAlgorithmKey", "string")
        yield parameter(name, kind, mask)
        (number,) = (number for option, number in MASK_TYPES.items() if option in settings.given)
        yield parameter("SubjectMaskingType", "integer", number)


def list_options(settings: Settings) -> Iterator[dict[str, Any]]:
    """The GIs or taxids that restrict a search. A request has no place for other lists."""
    restriction = settings.restriction
    if restriction and restriction.kind in ("gi", "taxid"):
        from cyblast.api.db.lists import NumberList
        from cyblast.api.subjects.restricted import read_restriction

        listed = read_restriction(restriction, warn=lambda _: None)  # the search has warned already
        assert isinstance(listed, NumberList)
        name = f"{'Negative' * listed.negative}{listed.kind.capitalize()}List"
        yield parameter(name, "big-integer-list" if listed.kind == "gi" else "integer-list", sorted(listed.numbers))


def read_keywords(program: str, service: str, values: dict[str, Node]) -> Keywords:
    """The options that parameters stand for; `values` has the alternative of each one's value."""
    keywords = {
        option: values[name].text() if kind == "string" else _read(values[name])
        for name, (option, kind) in PLAIN.items()
        if name in values
    }
    if keywords.get("max_target_seqs") == USUAL_HITLIST:  # not typed, so pairwise reports keep their own defaults
        del keywords["max_target_seqs"]
    for option, (switch, usual, names) in FILTERS.items():
        if values.keys() & names:
            pairs = zip(names, usual, strict=True)
            keywords[option] = tuple(_read(values[name]) if name in values else number for name, number in pairs)
        elif switch in values:
            keywords[option] = values[switch].boolean()
    if TEMPLATE_TYPE in values:
        keywords["template_type"] = dict(enumerate(TEMPLATE_TYPES)).get(values[TEMPLATE_TYPE].integer())
    if program == "blastn":
        is_mega = service == "megablast"
        keywords["task"] = ("dc-megablast" if TEMPLATE_TYPE in values else "megablast") if is_mega else "blastn"
        keywords["no_greedy"] = EXTENSIONS[0] in values and not values[EXTENSIONS[0]].integer()
    if "RequiredStart" in values and "RequiredEnd" in values:
        keywords["query_loc"] = values["RequiredStart"].integer() + 1, values["RequiredEnd"].integer() + 1
    if mask := values.get("DbFilteringAlgorithmId") or values.get("DbFilteringAlgorithmKey"):
        kind = values.get("SubjectMaskingType")
        is_hard = kind is not None and kind.integer() == MASK_TYPES["db_hard_mask"]
        keywords["db_hard_mask" if is_hard else "db_soft_mask"] = _read(mask)
    for name, option in TAXID_LISTS.items():
        if name in values and values[name].integers():
            keywords |= {option: values[name].integers(), "no_taxid_expansion": True}
    return {name: value for name, value in keywords.items() if name in OPTION_NAMES[program]}


def _read(value: Node) -> object:
    if value.name == "cutoff":
        return value["e-value"].real()
    readers = {"string": Node.text, "real": Node.real, "boolean": Node.boolean}
    return readers.get(value.name, Node.integer)(value)
