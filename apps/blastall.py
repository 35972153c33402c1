"""blastall, the search program of BLAST before BLAST+. Its flags become the same options, with its own defaults."""

import re
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple

from cyblast.api.reports.report import ReportOptions
from cyblast.apps.arguments import parse_value
from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import PROGRAMS, Flag, Program
from cyblast.apps.job import Job, run_job
from cyblast.apps.streams import warner
from cyblast.apps.values import BOOLEAN, FILE, INTEGER, REAL, TEXT, Kind, composition_mode, dust, integer, real, seg

TABULAR_VIEW = 8
STRANDS = {1: "plus", 2: "minus", 3: "both"}


class Dialect(NamedTuple):
    """What blastall makes of one program."""

    filter: str  # the option of its low-complexity filter
    filter_letter: str
    filter_parameters: Callable[[str], object]
    defaults: dict[str, object]  # where they differ from those of BLAST+
    foreign: str  # the flags that apply only to other programs


DIALECTS = {
    "blastp": Dialect("seg", "S", seg, {}, "nrqSQDtw"),
    "blastn": Dialect(
        "dust", "D", dust, {"task": "blastn", "reward": 1, "penalty": -3, "soft_masking": False}, "MfCsQDtw"
    ),
    "blastx": Dialect("seg", "S", seg, {"comp_based_stats": 0}, "nrqD"),
    "tblastn": Dialect("seg", "S", seg, {}, "nrqSQ"),
    "tblastx": Dialect("seg", "S", seg, {}, "nrqgGEXZCstw"),
}
# Any program takes a foreign flag with these values, which ask for nothing. Wrappers often pass them all.
NEUTRAL: dict[str, tuple[object, ...]] = {
    "M": ("BLOSUM62",),
    "S": ("both",),
    "r": (1,),
    "q": (-3,),
    "C": (None, 0),
    "g": (True, False),
    **dict.fromkeys("GE", (-1,)),
    **dict.fromkeys("QD", (1,)),
    **dict.fromkeys("ns", (False,)),
    **dict.fromkeys("fXZtw", (0,)),
}
MEGABLAST = {"task": "megablast", "xdrop_ungap": 10, "xdrop_gap": 20}


def filter_options(dialect: Dialect, text: str) -> dict[str, object]:
    """A filter string, in which `;` joins filters and a leading `m` makes masks soft.

    >>> filter_options(DIALECTS["blastp"], "m S 10 1.0 1.5")
    {'seg': (10, 1.0, 1.5), 'soft_masking': True}
    """
    letter = dialect.filter_letter
    options: dict[str, object] = {dialect.filter: False}
    for part in text.split(";"):
        match = re.fullmatch(rf"\s*(m)?\s*(?:([TtL]|{letter}\s*$)|{letter}(.+)|[Ff])?\s*", part)
        if not match:
            raise ValueError(f"T, F, L or {letter}, perhaps after m; other filters are not supported")
        soft, usual, parameters = match.groups()
        if usual or parameters:
            options[dialect.filter] = bool(usual) or dialect.filter_parameters(parameters)
        if soft:
            options["soft_masking"] = True
    return options


def _strand(text: str) -> str:
    if integer(text) not in STRANDS:
        raise ValueError("1, 2 or 3")
    return STRANDS[int(text)]


def _location(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]{1,30})[ ,;]+([0-9]{1,30})", text.strip())
    if not match:
        raise ValueError("a range written as start,stop")
    return int(match[1]), int(match[2])


def _whole(text: str) -> int:
    if abs(number := real(text)) > 1e30:
        raise ValueError("a smaller number")
    return int(number)


def _composition(text: str) -> int | None:
    """D leaves the choice to the program."""
    return None if text in ("D", "d") else composition_mode(text)


SIZE = Kind("number", _whole)
COMPOSITION = Kind("mode", _composition)

# Flags that are an option under another name: the option, and the value that stands for its default.
RENAMED: dict[Flag, tuple[str, object]] = {
    Flag("e", REAL, "The highest E-value to report. Default: 10."): ("evalue", None),
    Flag("M", TEXT, "The matrix for amino acids. Default: BLOSUM62."): ("matrix", None),
    Flag("r", INTEGER, "blastn's reward for equal bases. Default: 1."): ("reward", None),
    Flag("q", INTEGER, "blastn's penalty for unequal bases. Default: -3."): ("penalty", None),
    Flag("S", Kind("integer", _strand), "The query strands: 1 plus, 2 minus, 3 both (default)."): ("strand", None),
    Flag("G", INTEGER, "The cost of opening a gap; -1 is the default."): ("gapopen", -1),
    Flag("E", INTEGER, "The cost of each letter of a gap; -1 is the default."): ("gapextend", -1),
    Flag("W", INTEGER, "The word size; 0 means 3, 11 for blastn, or 28 with -n."): ("word_size", 0),
    Flag("f", REAL, "The least score of a word hit; 0 is the matrix's."): ("threshold", 0),
    Flag("A", INTEGER, "How close two word hits must be; 0 is the default."): ("window_size", 0),
    Flag("y", REAL, "The X-drop of ungapped extensions in bits; 0 is the default."): ("xdrop_ungap", 0),
    Flag("X", REAL, "The X-drop of preliminary gapped extensions in bits; 0 is the default."): ("xdrop_gap", 0),
    Flag("Z", REAL, "The X-drop of final gapped extensions in bits; 0 is the default."): ("xdrop_gap_final", 0),
    Flag("z", SIZE, "The length of the database for E-values; 0 is the real one."): ("dbsize", 0),
    Flag("Y", SIZE, "The search space for E-values; 0 is the real one."): ("searchsp", 0),
    Flag("C", COMPOSITION, "As -comp_based_stats. Default: D, F for blastx or -g F."): ("comp_based_stats", None),
    Flag("Q", INTEGER, "The genetic code of the queries. Default: 1."): ("query_gencode", None),
    Flag("D", INTEGER, "The genetic code of the database. Default: 1."): ("db_gencode", None),
    Flag("t", INTEGER, "The longest intron between linked alignments; 0 is the default."): ("max_intron_length", 0),
    Flag("w", INTEGER, "The cost of a frame shift; 0, the default, allows none."): ("frame_shift_penalty", 0),
    Flag("s", BOOLEAN, "Make Smith-Waterman alignments. Default: F."): ("use_sw_tback", None),
    Flag("K", INTEGER, "As -culling_limit. Default: 0."): ("culling_limit", 0),
    Flag("U", BOOLEAN, "Mask lower-case letters. Default: F."): ("lcase_masking", None),
    Flag("J", BOOLEAN, "Parse the identifiers of queries. Default: F."): ("parse_deflines", None),
    Flag("L", Kind("start,stop", _location), "Search only this part of each query."): ("query_loc", None),
    Flag("a", INTEGER, "How many threads to use. Default: 1."): ("num_threads", None),
}

BLASTALL = Program(
    "blastall",
    "Legacy flags, defaults and tables for the searches of BLAST",
    {
        "Input and output": (
            Flag("p", TEXT, f"The program: {', '.join(PROGRAMS)}. Required."),
            Flag("d", TEXT, "The database, or a FASTA file. Default: nr."),
            Flag("i", FILE, "The queries. Default: stdin."),
            Flag("o", FILE, "Where the report goes. Default: stdout."),
            Flag("m", INTEGER, "The view: 8 is a table, and the only one supported."),
            Flag("v", INTEGER, "The larger of -v and -b is how many subjects are kept. Default: 500."),
            Flag("b", INTEGER, "See -v. Default: 250."),
        ),
        "Search": (
            Flag("F", Kind("filter", str), "T masks queries with SEG (S) or DUST (D), F does not. Default: T."),
            Flag("n", BOOLEAN, "Run blastn as megablast. Default: F."),
            Flag("g", BOOLEAN, "Allow gaps. Default: T."),
            Flag("P", INTEGER, "0 starts an alignment from two word hits, 1 from one. Default: 0."),
            *RENAMED,
        ),
        "Without effect on a table": (
            Flag("I", BOOLEAN, "Show GIs."),
            Flag("B", INTEGER, "How many queries to join."),
            Flag("V", BOOLEAN, "Use the old engine."),
        ),
        "Accepted at its default only": (Flag("T", BOOLEAN, "HTML: F only."),),
    },
    refused=("l", "O", "R"),
)


def run(arguments: Sequence[str]) -> None:
    run_job(translate(arguments), warner(BLASTALL.name))


def translate(arguments: Sequence[str]) -> Job:
    given = read_legacy_command_line(BLASTALL, arguments)
    _refuse_unsupported(given)
    dialect = DIALECTS[given["p"]]
    given = {name: value for name, value in given.items() if name not in dialect.foreign}
    options = dialect.defaults | (MEGABLAST if given.get("n") else {})
    for flag, (option, usual) in RENAMED.items():
        if given.get(flag.name, usual) != usual:
            options[option] = given[flag.name]
    options.update(parse_value(Flag("F", Kind("filter", partial(filter_options, dialect)), ""), given.get("F", "T")))
    options["max_target_seqs"] = max(given.get("v", 500), given.get("b", 250))
    if given.get("P"):
        options["window_size"] = 0
    if not given.get("g", True):
        options["ungapped"] = True
        if "C" not in dialect.foreign:
            options.setdefault("comp_based_stats", 0)
    query, out = given.get("i", "stdin"), given.get("o", "stdout")
    return Job(
        given["p"],
        options,
        ReportOptions(format=6, legacy=True, out="-" if out == "stdout" else out),
        query="-" if query == "stdin" else query,
        db=given.get("d", "nr"),
    )


def _refuse_unsupported(given: dict[str, Any]) -> None:
    if "p" not in given:
        raise UsageError("-p is required; it names the program, such as blastp")
    if given["p"] not in PROGRAMS:
        raise UsageError(f"-p {given['p']} is not supported by cyblast, which has {', '.join(PROGRAMS)}")
    if (view := given.get("m", 0)) != TABULAR_VIEW:
        raise UsageError(f"the view -m {view} is not supported by cyblast; pass -m {TABULAR_VIEW} for a table")
    if given.get("P", 0) not in (0, 1):
        raise UsageError(f"-P {given['P']} is not supported by cyblast; use 0 or 1")
    if given.get("T"):
        raise UsageError("-T T is not supported by cyblast blastall, which writes no HTML")
    for name in DIALECTS[given["p"]].foreign:
        if name in given and given[name] not in NEUTRAL[name]:
            raise UsageError(f"-{name} does not apply to -p {given['p']}")
