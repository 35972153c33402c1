"""The flags of the BLAST+ programs: one table for parsing, exclusions and help.

Ranges and defaults belong to `cyblast.api`, whose options have the same names.
"""

from cyblast.api.options import LIST_OPTIONS
from cyblast.apps.values import (
    BOOLEAN,
    COMPOSITION_MODE,
    DUST,
    FILE,
    INTEGER,
    INTEGERS,
    LOCATION,
    REAL,
    SEG,
    SWITCH,
    TEXT,
    Kind,
    bounded,
    one_of,
)
from cyblast.core.tuples import NamedTuple


class Flag(NamedTuple):
    name: str
    kind: Kind
    help: str
    excludes: tuple[str, ...] = ()
    requires: tuple[str, ...] = ()
    required: bool = False
    means: str = ""  # of a legacy flag: the flag of BLAST+ that it stands for
    usual: object = None  # of a legacy flag: the value that asks for the default


class Program(NamedTuple):
    name: str
    description: str
    sections: dict[str, tuple[Flag, ...]]
    refused: tuple[str, ...] = ()  # flags of the original program that cyblast lacks
    notes: tuple[tuple[str, str], ...] = ()  # further sections of -help: title and text

    @property
    def flags(self) -> dict[str, Flag]:
        return {flag.name: flag for section in self.sections.values() for flag in section}


SUBJECT_FLAGS = ("subject", "subject_loc")

INFORMATION = (
    Flag("h", SWITCH, "Print the synopsis."),
    Flag("help", SWITCH, "Print the synopsis and what each flag does."),
    Flag("version", SWITCH, "Print the release of BLAST+ whose behaviour is followed, then cyblast's version."),
    Flag("version-full", SWITCH, "Print the same, with the version of Python and the instruction sets."),
    Flag("dryrun", SWITCH, "Check the syntax of the flags, and do nothing."),
    Flag("logfile", FILE, "Add warnings, errors and status lines to this file. Default: -, the standard streams."),
)
INPUT = (
    Flag("query", FILE, "The sequences to search with. Default: -, standard input."),
    Flag("query_loc", LOCATION, "Search only this part of each query, counted from 1."),
    Flag("db", TEXT, "A BLAST database, several in one argument, or a FASTA file.", SUBJECT_FLAGS),
    Flag("subject", FILE, "Sequences to search in place of a database."),
    Flag("subject_loc", LOCATION, "Search only this part of each subject, counted from 1."),
    Flag("parse_deflines", SWITCH, "Read the first word of query and subject headers as an NCBI identifier."),
)
OUTPUT = (
    Flag("out", FILE, "Where the report goes. Default: -, standard output."),
    Flag(
        "outfmt",
        TEXT,
        "The report: 0 pairwise (the default), 1-4 anchored on the query, 5 XML, 6 a table, 7 a table with comments, "
        "8, 9 and 12 Seq-aligns as ASN.1 text, ASN.1 binary and JSON, 10 CSV, 11 an archive for blast_formatter, "
        "13 JSON and 14 XML2 in a file for each query, 15 JSON, 16 XML2, 17 SAM, 18 by organism, 20 CSV with a header. "
        "After 6, 7, 10 or 20 may come 'delim=TEXT' and the names of fields; after 17, SQ (letters) and SR (subjects "
        "are the references).",
    ),
    Flag("show_gis", SWITCH, "Show GI numbers in identifiers."),
    Flag("num_descriptions", bounded(0), "Formats 0-4: how many subjects to list. Default: 500.", ("max_target_seqs",)),
    Flag(
        "num_alignments",
        bounded(0),
        "Formats 0-4: how many subjects to show aligned. Default: 250. Other formats: the same as -max_target_seqs.",
        ("max_target_seqs",),
    ),
    Flag("line_length", bounded(1), "Formats 0-4: the columns of an alignment on one line. Default: 60."),
    Flag("html", SWITCH, "Formats 0-4: write a web page."),
    Flag(
        "sorthits",
        bounded(0, 4),
        "Formats 0-4: sort subjects by 0 E-value, 1 bit score, 2 total score, 3 identity or 4 query coverage.",
    ),
    Flag(
        "sorthsps",
        bounded(0, 4),
        "Format 0: sort a subject's alignments by 0 E-value, 1 score, 2 query start, 3 identity or 4 subject start.",
    ),
)


def _lists(name: str, kind: Kind, members: str) -> tuple[Flag, Flag]:
    def flag(name: str, text: str) -> Flag:
        return Flag(name, kind, text, (*(other for other in LIST_OPTIONS if other != name), *SUBJECT_FLAGS))

    return flag(name, f"Search only the sequences with {members}."), flag(f"negative_{name}", "Search all but those.")


LISTS = (
    *_lists("gilist", FILE, "the GI numbers in this file"),
    *_lists("seqidlist", FILE, "the identifiers in this file"),
    *_lists("taxids", INTEGERS, "these taxids, which commas separate"),
    *_lists("taxidlist", FILE, "the taxids in this file"),
    Flag(
        "no_taxid_expansion",
        SWITCH,
        "Do not add the descendants of the taxids.",
        ("gilist", "negative_gilist", "seqidlist", "negative_seqidlist", *SUBJECT_FLAGS),
    ),
)
PROTEIN_LISTS = _lists("ipglist", FILE, "the numbers of identical protein groups in this file")
SEEDING = (
    Flag("word_size", INTEGER, "The length of the words that start an alignment. Default: the task's."),
    Flag("window_size", INTEGER, "How close two word hits must be; 0 lets one hit suffice."),
    Flag("xdrop_ungap", REAL, "The fall in bits that ends an ungapped extension."),
)
GAPS = (
    Flag("gapopen", INTEGER, "The cost of opening a gap."),
    Flag("gapextend", INTEGER, "The cost of each letter of a gap."),
    Flag("xdrop_gap", REAL, "The fall in bits that ends a preliminary gapped extension."),
    Flag("xdrop_gap_final", REAL, "The fall in bits that ends the final gapped extension."),
    Flag("ungapped", SWITCH, "Find alignments without gaps only."),
    Flag("smith_waterman", SWITCH, "Find every local alignment, without heuristics. Not in BLAST+.", ("ungapped",)),
    Flag("calibration", FILE, "Take scores and statistics from this file of `cyblast calibrate -json`. Not in BLAST+."),
    Flag("calibrate", SWITCH, "First estimate the statistics of the scores. Not in BLAST+.", ("calibration",)),
)
PROTEIN_SCORES = (
    Flag("matrix", TEXT, "BLOSUM45, 50, 62, 80 or 90, PAM30, 70 or 250, IDENTITY, or a file. Default: the task's."),
    Flag("threshold", REAL, "The least score of a word hit. Default: the task's or the matrix's."),
)
REALIGNMENT = (
    Flag(
        "comp_based_stats",
        COMPOSITION_MODE,
        "Allow for amino-acid composition: 0 or F not at all, 1 by rescaling the matrix, "
        "2, T or D by adjusting it where that helps, 3 by always adjusting it. Default: 2.",
    ),
    Flag("use_sw_tback", SWITCH, "Make the final alignments with the Smith-Waterman algorithm."),
)
STRAND = Flag("strand", TEXT, "Which strands of the queries to search: both (the default), plus or minus.")
QUERY_CODE = Flag("query_gencode", INTEGER, "NCBI's number for the genetic code of the queries. Default: 1.")
SUBJECT_CODE = Flag(
    "db_gencode", INTEGER, "NCBI's number for the genetic code of the database or subjects. Default: 1."
)
FRAME_SHIFTS = Flag(
    "frame_shift_penalty",
    INTEGER,
    "Let alignments change frame at this cost, such as 15. It turns -comp_based_stats off. Not in BLAST+.",
    ("ungapped", "use_sw_tback"),
)
LINKING = (
    Flag("sum_stats", BOOLEAN, "Give consistent alignments with one subject a common E-value. Default: true."),
    Flag("max_intron_length", INTEGER, "How many bases may lie between them; not for tblastx. Default: 0, automatic."),
)
NUCLEOTIDE_SEARCH = (
    Flag("task", TEXT, "megablast (the default), dc-megablast, blastn or blastn-short."),
    STRAND,
    *SEEDING,
    Flag("off_diagonal_range", INTEGER, "How many diagonals apart two word hits may be. Default: 0."),
    Flag(
        "template_type",
        TEXT,
        "Use discontiguous words of 11 or 12 letters: coding, optimal or coding_and_optimal.",
        requires=("template_length",),
    ),
    Flag("template_length", INTEGER, "How far such a word stretches: 16, 18 or 21.", requires=("template_type",)),
    *GAPS,
    Flag("no_greedy", SWITCH, "Make megablast's gapped extensions by dynamic programming; needs gap costs."),
    Flag("use_index", BOOLEAN, "false only: database indexes are not supported."),
)
NUCLEOTIDE_SCORES = (
    Flag("reward", INTEGER, "The score of equal bases. Default: the task's."),
    Flag("penalty", INTEGER, "The score of unequal bases, below zero. Default: the task's."),
)
NUCLEOTIDE_HITS = (
    Flag("perc_identity", REAL, "The least percentage of an alignment's columns that must be identities."),
    Flag("min_raw_gapped_score", INTEGER, "The least raw score of a preliminary gapped alignment."),
    Flag("sum_stats", BOOLEAN, "Give consistent alignments with one subject a common E-value. Default: false."),
)
NUCLEOTIDE_MASKS = (
    Flag("dust", DUST, "Mask low-complexity parts of queries: yes, no, or 'level window linker'."),
    Flag("filtering_db", TEXT, "Mask what aligns with this library of repeats: a BLAST database or a FASTA file."),
)
SEG_MASKS = (
    Flag("seg", SEG, "Mask low-complexity parts of queries: yes, no (blastp's default), or 'window low high'."),
)
MASKS = (
    Flag("soft_masking", BOOLEAN, "Let masked letters be aligned, though they start no alignment."),
    Flag("lcase_masking", SWITCH, "Mask the lower-case letters of queries and subjects."),
    Flag("db_soft_mask", TEXT, "Start no alignment in the database's masks of this number or name.", SUBJECT_FLAGS),
    Flag("db_hard_mask", TEXT, "Likewise, and score the masked letters as unknown.", (*SUBJECT_FLAGS, "db_soft_mask")),
)
HITS = (
    Flag("evalue", REAL, "The highest E-value to report. Default: the task's, usually 10."),
    Flag("max_target_seqs", bounded(1), "How many subjects to keep for each query. Default: 500."),
    Flag("max_hsps", INTEGER, "How many alignments to keep for each subject. Default: all."),
    Flag("qcov_hsp_perc", REAL, "The least percentage of the query that an alignment must cover."),
    Flag("subject_besthit", SWITCH, "Drop an alignment whose part of the query lies within a better one's."),
    Flag(
        "culling_limit",
        INTEGER,
        "Drop an alignment that this many others, of any subject, overlap and outdo. Default: 0, never.",
        ("best_hit_overhang", "best_hit_score_edge"),
    ),
    Flag("best_hit_overhang", REAL, "Keep best hits only: how far one may stick out of a better one. Usually 0.1."),
    Flag("best_hit_score_edge", REAL, "Keep best hits only: how far its score per letter may lag. Usually 0.1."),
    Flag("dbsize", INTEGER, "Compute E-values as if the database had this many letters."),
    Flag("searchsp", INTEGER, "Compute E-values for a search space of this size."),
)
THREADS = (
    Flag("num_threads", INTEGER, "How many threads to use; the report is the same for any number. Default: 1."),
    Flag("mt_mode", INTEGER, "Has no effect: cyblast divides the work by itself.", requires=("num_threads",)),
)
CLUSTER = (
    Flag(
        "scheduler",
        TEXT,
        "Search -db on the workers of this Dask scheduler, given as tcp://HOST:PORT. Not in BLAST+.",
        SUBJECT_FLAGS,
    ),
    Flag(
        "split_by",
        one_of({"queries": "queries", "subjects": "subjects"}),
        "What to divide among the workers. Default: the subjects of a large database. Not in BLAST+.",
        requires=("scheduler",),
    ),
)
CLUSTER_FLAGS = tuple(flag.name for flag in CLUSTER)
STRATEGIES = (
    Flag("export_search_strategy", FILE, "Also write the queries, subjects and options to this file."),
    Flag("import_search_strategy", FILE, "Search as such a file says; typed flags win.", ("export_search_strategy",)),
)
NOT_BUILT = ("remote", "entrez_query", "xmlhelp")


def search_program(
    name: str, description: str, own: dict[str, tuple[Flag, ...]], refused: tuple[str, ...] = ()
) -> Program:
    """A program with the sections that all searches have. One of its `own` with the same title replaces that."""
    sections = {"Information": INFORMATION, "Input": INPUT, "Output": OUTPUT, "Part of the database": LISTS, **own}
    sections |= {"Strategies": STRATEGIES, "Threads": THREADS}
    if "scheduler" not in refused:
        sections["Cluster"] = CLUSTER
    return Program(name, description, sections, (*NOT_BUILT, *refused))


def _gapped_protein_sections(tasks: str) -> dict[str, tuple[Flag, ...]]:
    return {
        "Search": (Flag("task", TEXT, tasks), *SEEDING, *GAPS),
        "Scores": (*PROTEIN_SCORES, *REALIGNMENT),
        "Masks": (*SEG_MASKS, *MASKS),
        "Hits and E-values": HITS,
    }


_PROGRAMS = (
    search_program(
        "blastp",
        "Protein-Protein BLAST",
        {
            **_gapped_protein_sections("blastp (the default), blastp-fast or blastp-short."),
            "Part of the database": (*LISTS, *PROTEIN_LISTS),
        },
    ),
    search_program(
        "blastn",
        "Nucleotide-Nucleotide BLAST",
        {
            "Search": NUCLEOTIDE_SEARCH,
            "Scores": NUCLEOTIDE_SCORES,
            "Masks": (*NUCLEOTIDE_MASKS, *MASKS),
            "Hits and E-values": (*HITS, *NUCLEOTIDE_HITS),
        },
        ("window_masker_db", "window_masker_taxid", "index_name"),
    ),
    search_program(
        "blastx",
        "Translated Query-Protein Subject BLAST",
        {
            **_gapped_protein_sections("blastx (the default) or blastx-fast."),
            "Translation": (STRAND, QUERY_CODE, *LINKING, FRAME_SHIFTS),
            "Part of the database": (*LISTS, *PROTEIN_LISTS),
        },
    ),
    search_program(
        "tblastn",
        "Protein Query-Translated Subject BLAST",
        {
            **_gapped_protein_sections("tblastn (the default) or tblastn-fast."),
            "Translation": (SUBJECT_CODE, *LINKING, FRAME_SHIFTS),
            "Profile": (Flag("in_pssm", FILE, "Search with this PSSM of psiblast.", ("query", "query_loc")),),
        },
    ),
    search_program(
        "tblastx",
        "Translated Query-Translated Subject BLAST",
        {
            "Search": SEEDING,
            "Scores": PROTEIN_SCORES,
            "Masks": (*SEG_MASKS, *MASKS),
            "Hits and E-values": HITS,
            "Translation": (STRAND, QUERY_CODE, SUBJECT_CODE, *LINKING),
        },
    ),
)
PROGRAMS = {program.name: program for program in _PROGRAMS}
