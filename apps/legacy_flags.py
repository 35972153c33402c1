"""The flags of blastall, most of which the other search programs of legacy BLAST share.

Each `means` a flag of BLAST+, or one of the few things that `apps.legacy` translates by itself.
"""

import re

from cyblast.api.options import INT32_MAX
from cyblast.apps.commands import SEARCHES
from cyblast.apps.flags import Flag
from cyblast.apps.values import BOOLEAN, FILE, INTEGER, REAL, TEXT, Kind, bounded, composition_mode, one_of, real


def _location(text: str) -> tuple[int, int] | None:
    match = re.fullmatch(r"([0-9]{1,30})[ ,;]+([0-9]{1,30})", text.strip())
    if not match:
        raise ValueError("a range written as start,stop")
    start, stop = map(int, match.groups())
    return (start or 1, stop or INT32_MAX) if start or stop else None  # 0 is that end of the sequence


def _whole(text: str) -> int:
    if abs(number := real(text)) > 1e30:
        raise ValueError("a smaller number")
    return int(number)


def _composition(text: str) -> int | None:
    """D leaves the choice to the program."""
    return None if text in ("D", "d") else composition_mode(text)


SIZE = Kind("number", _whole)
RANGE = Kind("start,stop", _location)
COMPOSITION = Kind("mode", _composition)
STRAND = one_of({"1": "plus", "2": "minus", "3": "both"})
# The format of BLAST+ behind each view. Views 5 and 6 have blunt ends.
FORMAT_OF_VIEW = (0, 1, 2, 3, 4, 2, 4, 5, 6, 7, 8, 9)


def flag(letter: str, means: str, kind: Kind, text: str, usual: object = None) -> Flag:
    return Flag(letter, kind, text, means=means, usual=usual)


FILES = (
    flag("p", "program", TEXT, f"The program: {', '.join(SEARCHES)} or psitblastn.")._replace(required=True),
    flag("d", "db", TEXT, "The database, or a FASTA file. Default: nr."),
    flag("i", "query", FILE, "The queries. Default: stdin.", "stdin"),
    flag("L", "query_loc", RANGE, "Search only this part of each query."),
    flag("J", "parse_deflines", BOOLEAN, "Parse the identifiers of queries. Default: F.", False),
    flag("l", "gilist", FILE, "Search only the sequences with the GI numbers in this file."),
    flag("R", "in_pssm", FILE, "The profile that psitblastn searches with, in ASN.1."),
)
REPORT = (
    flag("o", "out", FILE, "Where the report goes. Default: stdout.", "stdout"),
    flag(
        "m",
        "view",
        bounded(0, len(FORMAT_OF_VIEW) - 1),
        "The view: 0 pairwise (the default), 1-4 anchored on the query, 5 and 6 as 2 and 4 with blunt ends, 7 XML, "
        "8 a table, 9 a table with comments, 10 ASN.1 text, 11 ASN.1 binary.",
    ),
    flag("v", "num_descriptions", bounded(0), "How many subjects to list. Default: 500."),
    flag("b", "num_alignments", bounded(0), "How many to show aligned; tables take the larger number. Default: 250."),
    flag("I", "show_gis", BOOLEAN, "Show GI numbers in identifiers. Default: F."),
    flag("T", "html", BOOLEAN, "Write a web page. Default: F."),
    flag("O", "seqalign", FILE, "Also write the alignments to this file, as ASN.1 text."),
)
SEARCH = (
    flag("e", "evalue", REAL, "The highest E-value to report. Default: 10."),
    flag(
        "F",
        "filter",
        Kind("filter", str),
        "T masks queries with SEG (S) or DUST (D), F does not. Three numbers may follow S or D. 'R -d NAME' masks "
        "repeats, ; joins filters, and a leading m makes masks soft. Default: T.",
    ),
    flag("U", "lcase_masking", BOOLEAN, "Mask lower-case letters. Default: F.", False),
    flag("n", "megablast", BOOLEAN, "Run blastn as megablast. Default: F.", False),
    flag("g", "gapped", BOOLEAN, "Allow gaps. Default: T.", True),
    flag("P", "one_hit", bounded(0, 1), "0 starts an alignment from two word hits, 1 from one. Default: 0.", 0),
    flag("M", "matrix", TEXT, "The matrix for amino acids. Default: BLOSUM62."),
    flag("r", "reward", INTEGER, "The reward for equal bases. Default: 1."),
    flag("q", "penalty", INTEGER, "The penalty for unequal bases. Default: -3."),
    flag("S", "strand", STRAND, "The query strands: 1 plus, 2 minus, 3 both (default).", "both"),
    flag("G", "gapopen", INTEGER, "The cost of opening a gap; -1 is the default.", -1),
    flag("E", "gapextend", INTEGER, "The cost of each letter of a gap; -1 is the default.", -1),
    flag("W", "word_size", INTEGER, "The word size; 0 means 3, 11 for blastn, or 28 for megablast.", 0),
    flag("f", "threshold", REAL, "The least score of a word hit; 0 is the matrix's.", 0),
    flag("A", "window_size", INTEGER, "How close two word hits must be; 0 is the default.", 0),
    flag("y", "xdrop_ungap", REAL, "The X-drop of ungapped extensions in bits; 0 is the default.", 0),
    flag("X", "xdrop_gap", REAL, "The X-drop of preliminary gapped extensions in bits; 0 is the default.", 0),
    flag("Z", "xdrop_gap_final", REAL, "The X-drop of final gapped extensions in bits; 0 is the default.", 0),
    flag("z", "dbsize", SIZE, "The length of the database for E-values; 0 is the real one.", 0),
    flag("Y", "searchsp", SIZE, "The search space for E-values; 0 is the real one.", 0),
    flag("C", "comp_based_stats", COMPOSITION, "As -comp_based_stats. Default: D, or F for blastx and with -g F."),
    flag("Q", "query_gencode", INTEGER, "The genetic code of the queries. Default: 1.", 1),
    flag("D", "db_gencode", INTEGER, "The genetic code of the database. Default: 1.", 1),
    flag("t", "max_intron_length", INTEGER, "The longest intron between linked alignments; 0 is the default.", 0),
    flag("w", "frame_shift_penalty", INTEGER, "The cost of a frame shift; 0, the default, allows none.", 0),
    flag("s", "use_sw_tback", BOOLEAN, "Make Smith-Waterman alignments. Default: F.", False),
    flag("K", "culling_limit", INTEGER, "As -culling_limit. Default: 0.", 0),
    flag("a", "num_threads", INTEGER, "How many threads to use. Default: 1."),
)
IDLE = (Flag("B", INTEGER, "How many queries to join."), Flag("V", BOOLEAN, "Use the old engine."))

_BY_LETTER = {each.name: each for each in (*FILES, *REPORT, *SEARCH, *IDLE)}


def as_blastall(letters: str, **moved: str) -> tuple[Flag, ...]:
    """Some of blastall's flags. `moved` gives others a new letter: d="z" is its -z as -d."""
    return (*map(_BY_LETTER.__getitem__, letters), *(_BY_LETTER[old]._replace(name=new) for new, old in moved.items()))
