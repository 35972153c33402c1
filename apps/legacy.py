"""From the flags of a legacy search program to the same job that BLAST+'s flags give, with the legacy defaults."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Any

from cyblast.api.options import OPTION_NAMES, suggestion
from cyblast.api.reports.report import ReportOptions, hitlist_size
from cyblast.apps.arguments import parse_value
from cyblast.apps.commands import SEARCHES
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.job import SEQUENCE_FLAGS, Job
from cyblast.apps.legacy_flags import FORMAT_OF_VIEW
from cyblast.apps.values import Kind, dust, seg

BLUNT_VIEWS = (5, 6)
SEQALIGN_FORMAT = 8
USUAL_REPEATS = "repeat/repeat_9606"

# Where the legacy defaults differ from those of BLAST+.
DEFAULTS: dict[str, dict[str, object]] = {
    "blastn": {"task": "blastn", "reward": 1, "penalty": -3, "soft_masking": False},
    "blastx": {"comp_based_stats": 0},
}
MEGABLAST = {"task": "megablast", "xdrop_ungap": 10, "xdrop_gap": 20}
# Any program takes another's flag with these values, which ask for nothing. Wrappers often pass them all.
NEUTRAL = {"matrix": "BLOSUM62", "reward": 1, "penalty": -3, "comp_based_stats": 0}


def meanings(program: Program, given: Mapping[str, Any]) -> dict[str, Any]:
    """The values of the typed flags under the names that they stand for, but for those that ask for the default."""
    typed = ((program.flags[letter], value) for letter, value in given.items())
    return {flag.means: value for flag, value in typed if flag.means and value != flag.usual}


def legacy_job(program: Program, search: str, values: Mapping[str, Any]) -> Job:
    """`values` are the `meanings` of the flags of `program`, and `search` is the program of BLAST+ that they run."""
    if search not in SEARCHES and (program.name, search) != ("blastpgp", "psiblast"):
        raise UsageError(f"-p {search} is not a program{suggestion(search, SEARCHES)}")
    options = dict(values)
    if "subject" not in options:
        options.setdefault("db", "nr")
    sequences = {name: options.pop(name) for name in SEQUENCE_FLAGS if name in options}
    report = _take_report_options(options)
    seqaligns = [report._replace(format=SEQALIGN_FORMAT, out=options.pop("seqalign"))] if "seqalign" in options else []
    options = _search_options(program, search, options)
    return Job(search, {**options, "max_target_seqs": hitlist_size(report)}, report, **sequences, copies=seqaligns)


def filter_options(text: str, *, is_nucleotide: bool = False) -> dict[str, object]:
    """A filter string, in which `;` joins filters and a leading `m` makes masks soft.

    >>> filter_options("m S 10 1.0 1.5")
    {'seg': (10, 1.0, 1.5), 'soft_masking': True}
    >>> filter_options("D; R -d alu", is_nucleotide=True)
    {'dust': True, 'filtering_db': 'alu'}
    """
    name, letter, parameters = ("dust", "D", dust) if is_nucleotide else ("seg", "S", seg)
    options: dict[str, object] = {name: False}
    for part in text.split(";"):
        match = re.fullmatch(rf"\s*(m)?\s*(?:([TtL]|{letter}\s*$)|{letter}(.+)|(R)(?:\s*-d\s*(\S.*?))?|[Ff])?\s*", part)
        if not match or (match[4] and not is_nucleotide):
            letters = "T, F, L, R or D" if is_nucleotide else "T, F, L or S"
            raise ValueError(f"{letters}, perhaps after m; other filters are not supported")
        soft, usual, numbers, repeats, library = match.groups()
        if usual or numbers:
            options[name] = bool(usual) or parameters(numbers)
        if repeats:
            options["filtering_db"] = library or USUAL_REPEATS
        if soft:
            options["soft_masking"] = True
    return options


def _take_report_options(values: dict[str, Any]) -> ReportOptions:
    view = values.pop("view", 0)
    chosen = {name: values.pop(name) for name in ReportOptions._fields if name in values}
    report = ReportOptions(FORMAT_OF_VIEW[view], legacy=True, blunt_ends=view in BLUNT_VIEWS, **chosen)
    if not hitlist_size(report):
        raise UsageError("-v and -b are both 0, so no hits would be kept")
    return report


def _search_options(program: Program, search: str, values: dict[str, Any]) -> dict[str, Any]:
    known = OPTION_NAMES[search]
    options = dict(DEFAULTS.get(search, {}))
    filters = Kind("filter", partial(filter_options, is_nucleotide=search == "blastn"))
    options |= parse_value(Flag("F", filters, ""), values.pop("filter", "T"))
    if search == "blastn" and values.pop("megablast", False):
        options |= MEGABLAST
    if values.pop("one_hit", False):
        values["window_size"] = 0
    if not values.pop("gapped", True) and "ungapped" in known:
        options |= {"ungapped": True} if search == "blastn" else {"ungapped": True, "comp_based_stats": 0}
    for name, value in values.items():
        if name in known:
            options[name] = value
        elif value != NEUTRAL.get(name):
            letter = next(flag.name for flag in program.flags.values() if flag.means == name)
            raise UsageError(f"-{letter} does not apply to {search}")
    return options
