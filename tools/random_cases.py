"""Random searches: for each program, a table of the flags to draw from."""

import csv
import random
import re
import shlex
from collections.abc import Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from random_sequences import NUCLEOTIDE, PROTEIN, CodingFamily, Family, Molecule, Records

ROOT = Path(__file__).resolve().parent.parent

Flags = dict[str, str | None]  # a switch has no value
Choice = tuple[float, list[str]]  # the chance that one of these is typed; it overrides earlier choices


class Program(NamedTuple):
    query: Molecule
    subject: Molecule
    choices: list[Choice]
    split_query: int  # the length from which BLAST+ cuts a batch in two
    long_subject: int  # that from which it treats a subject otherwise
    giant_chance: float  # of each of those
    ancestry: Molecule = PROTEIN  # what the sequences descend from


class Case(NamedTuple):
    program: str
    flags: Flags
    files: dict[str, Records]  # FASTA files by stem; -db and -filtering_db name the databases made of them
    database_flags: tuple[str, ...]  # for makeblastdb
    threads: int  # only cyblast gets these
    backend: str


def each(flag: str, *values: object) -> list[str]:
    return [f"-{flag} {shlex.quote(str(value))}" for value in values]


def table_rows(table: str) -> Iterator[dict[str, str]]:
    lines = (ROOT / f"api/data/{table}.tsv").read_text().splitlines()
    return csv.DictReader((line for line in lines if not line.startswith("#")), delimiter="\t")


def scoring_flags(table: str, template: str) -> list[str]:
    """The template, filled in from each supported scoring system."""
    rows = table_rows(f"{table}-gapped-parameters")
    return sorted({template.format(**row) for row in rows if row["gap_open"] != "NA"})


GENETIC_CODES = {row["id"]: row["residues"] for row in table_rows("genetic-codes")}
MASK_FLAGS = {"-db_soft_mask", "-db_hard_mask"}  # the stored masks are the lower case of the subjects
GAP_COSTS = "-gapopen {gap_open} -gapextend {gap_extend}"
LOCATIONS = ("1-30", "1-300", "2-100", "4-5000", "7-400", "30-90", "1-100000000")
BEST_HITS = ("-best_hit_overhang 0.1", "-best_hit_score_edge 0.1", "-best_hit_overhang 0.25 -best_hit_score_edge 0.05")
FIELDS = (
    "qseqid qgi qacc qaccver qlen sseqid sallseqid sgi sallgi sacc saccver sallacc slen qstart qend sstart send qseq "
    "sseq evalue bitscore score length pident nident mismatch positive gapopen gaps ppos frames qframe sframe btop "
    "staxid ssciname scomname sblastname sskingdom staxids sscinames scomnames sblastnames sskingdoms stitle "
    "salltitles sstrand qcovs qcovhsp qcovus"
)

SUBJECTS = [
    *["-subject subjects.fa"] * 30,
    *(f"-subject subjects.fa -subject_loc {location}" for location in LOCATIONS),
    *["-db subjects"] * 25,
    *["-db subjects -db_soft_mask lower", "-db subjects -db_hard_mask lower"] * 6,
]

COMMON: list[Choice] = [
    (1, ["-query queries.fa"]),
    (1, SUBJECTS),
    (0.4, each("evalue", 1e-30, 1e-5, 0.01, 1, 100, 1e4)),
    (0.12, each("xdrop_ungap", 0.1, 1, 3.5, 10, 40)),
    (0.3, each("soft_masking", "true", "false")),
    (0.4, ["-lcase_masking"]),
    (0.25, [*each("max_target_seqs", 1, 2, 5, 7), *each("num_alignments", 3, 6)]),
    (0.12, each("max_hsps", 1, 2, 5)),
    (0.12, each("qcov_hsp_perc", 5, 30.5, 80, 100)),
    (0.12, ["-subject_besthit"]),
    (0.2, [*each("culling_limit", 0, 1, 2, 5), *BEST_HITS]),
    (0.15, each("dbsize", 100, 10**6, 10**9, 10**12)),
    (0.1, each("searchsp", 0, 1000, 10**8, 10**13)),
    (0.12, each("query_loc", *LOCATIONS)),
    (0.15, ["-parse_deflines"]),
    (0.03, ["-show_gis", "-line_length 70", "-sorthits 2", "-sorthsps 1"]),
]
GAPPED: list[Choice] = [
    (0.12, each("xdrop_gap", 0, 2, 8, 20.5, 60)),
    (0.12, each("xdrop_gap_final", 0, 5, 15, 40.5, 300)),
]
PROTEIN_SEEDS: list[Choice] = [
    (0.25, scoring_flags("protein", "-matrix {matrix}")),
    # Long words at a low threshold take minutes.
    (0.3, [f"-word_size {size} -threshold {4 * size + more}" for size in range(2, 8) for more in (-0.5, 1, 6)]),
    (0.25, each("window_size", 0, 0, 4, 12, 100)),
    (0.35, each("seg", "yes", "yes", "no", "10 1.8 2.1", "6 1 1.5", "25 3 3.3")),
]
GAPPED_PROTEINS: list[Choice] = [
    *GAPPED,
    *PROTEIN_SEEDS,
    (0.15, scoring_flags("protein", "-matrix {matrix} " + GAP_COSTS)),
    (0.55, each("comp_based_stats", 0, 0, 0, 1, 2, 3)),
    (0.15, ["-ungapped -comp_based_stats 0"]),
]
STRANDS: Choice = (0.25, each("strand", "both", "plus", "minus"))
QUERY_CODES: Choice = (0.3, each("query_gencode", *GENETIC_CODES))
SUBJECT_CODES: Choice = (0.3, each("db_gencode", *GENETIC_CODES))
SUM_STATISTICS: Choice = (0.3, each("sum_stats", "true", "false"))
INTRONS: Choice = (0.3, each("max_intron_length", 0, 3, 5, 20, 122, 1000, 50_000))
# With linking, Smith-Waterman lists alignments down to a score of almost nothing, which takes minutes.
UNLINKED_SMITH_WATERMAN: Choice = (0.07, ["-use_sw_tback -sum_stats false"])

BLASTP: list[Choice] = [
    (0.25, each("task", "blastp", "blastp-fast", "blastp-short", "blastp-short")),
    *(*GAPPED_PROTEINS, (0.12, ["-use_sw_tback"])),
]
BLASTX: list[Choice] = [
    (0.15, each("task", "blastx", "blastx-fast", "blastx-fast")),
    *(*GAPPED_PROTEINS, STRANDS, QUERY_CODES, SUM_STATISTICS, INTRONS, UNLINKED_SMITH_WATERMAN),
]
TBLASTN: list[Choice] = [
    (0.15, each("task", "tblastn", "tblastn-fast", "tblastn-fast")),
    *(*GAPPED_PROTEINS, SUBJECT_CODES, SUM_STATISTICS, INTRONS, UNLINKED_SMITH_WATERMAN),
]
TBLASTX: list[Choice] = [
    (0.03, each("max_intron_length", 0, 100)),
    *(*PROTEIN_SEEDS, STRANDS, QUERY_CODES, SUBJECT_CODES, SUM_STATISTICS),
]
PSIBLAST: list[Choice] = [
    *(*COMMON, *GAPPED, *PROTEIN_SEEDS),
    (1, [*each("word_size", 3, 3, 3, 3), "-word_size 2 -threshold 9", "-word_size 4 -threshold 17"]),
    (0.15, scoring_flags("protein", "-matrix {matrix} " + GAP_COSTS)),
    (0.55, each("comp_based_stats", 0, 0, 0, 1, 2, 3)),
    (0.12, ["-use_sw_tback"]),
    (1, each("num_iterations", 2, 2, 3, 4)),
    (0.3, each("inclusion_ethresh", 1e-20, 1e-5, 0.1, 5)),
    (0.2, each("pseudocount", 1, 9, 30, 500)),
    (0.12, each("gap_trigger", 15, 19.5, 30)),
    (0.5, ["-save_each_pssm -out_ascii_pssm table"]),
]
TEMPLATES = [
    f"-task {task} -word_size {size} -template_type {kind} -template_length {length}"
    for task in ("dc-megablast", "megablast")
    for size in (11, 12)
    for kind in ("coding", "optimal", "coding_and_optimal")
    for length in (16, 18, 21)
]
BLASTN: list[Choice] = [
    (0.25, each("word_size", 4, 5, 7, 8, 9, 10, 11, 12, 13, 16, 20, 24, 32, 48)),
    (0.5, each("task", "megablast", "blastn", "blastn", "blastn-short")),
    (0.2, ["-task dc-megablast -word_size 11"] * len(TEMPLATES) + TEMPLATES),
    (0.3, scoring_flags("nucleotide", "-reward {reward} -penalty {penalty} " + GAP_COSTS)),
    (0.08, ["-gapopen 25 -gapextend 10", "-reward 2 -penalty -4 -gapopen 2 -gapextend 2", "-gapopen 6 -gapextend 4"]),
    (0.06, ["-no_greedy -gapopen 6 -gapextend 4", "-no_greedy -reward 1 -penalty -2 -gapopen 1 -gapextend 1"]),
    (0.15, ["-ungapped", "-ungapped", "-ungapped -reward 3 -penalty -5"]),
    (0.2, [*each("window_size", 0, 20, 40, 100), *(f"-window_size 50 -off_diagonal_range {n}" for n in (1, 4, 40))]),
    (0.03, each("xdrop_ungap", 0)),
    *(*GAPPED, STRANDS, SUM_STATISTICS),
    (0.4, each("dust", "no", "no", "no", "yes", "10 32 5", "40 64 1", "15 8 32")),
    (0.15, each("perc_identity", 70, 88.5, 97, 100)),
    (0.1, each("min_raw_gapped_score", 5, 20, 60, 300)),
    (0.1, each("filtering_db", "repeats")),
]

PROGRAMS = {
    "blastp": Program(PROTEIN, PROTEIN, COMMON + BLASTP, 19_800, 90_000, 0.06),
    "blastn": Program(NUCLEOTIDE, NUCLEOTIDE, COMMON + BLASTN, 2_000_000, 5_000_000, 0.02, NUCLEOTIDE),
    "blastx": Program(NUCLEOTIDE, PROTEIN, COMMON + BLASTX, 19_410, 90_000, 0.1),
    "tblastn": Program(PROTEIN, NUCLEOTIDE, COMMON + TBLASTN, 39_800, 300_000, 0.06),
    "tblastx": Program(NUCLEOTIDE, NUCLEOTIDE, COMMON + TBLASTX, 19_410, 300_000, 0.06),
    "psiblast": Program(PROTEIN, PROTEIN, PSIBLAST, 19_800, 90_000, 0.03),
}
DATABASE_FLAGS: list[Choice] = [(0.3, ["-parse_seqids"]), (0.3, ["-blastdb_version 4"]), (0.2, ["-taxid 562"])]


def draw_case(name: str, seed: int, real: list[str], backends: list[str]) -> Case:
    rng, program = random.Random(f"{name} {seed}"), PROGRAMS[name]
    flags = {**parse_flags(draw_words(rng, program.choices)), "-outfmt": draw_format(rng)}
    if "-subject" in flags:
        flags.pop("-db_gencode", None)  # BLAST+ would search with the standard code all the same
    family = Family(rng, program.ancestry, real)
    queries, subjects = (
        family if molecule == family.molecule else CodingFamily(family, GENETIC_CODES[flags.get(flag) or "1"])
        for molecule, flag in ((program.query, "-query_gencode"), (program.subject, "-db_gencode"))
    )
    files = draw_files(queries, subjects, program, flags)
    if name == "psiblast":
        fit_to_psiblast(flags, files)
    return Case(name, flags, files, draw_words(rng, DATABASE_FLAGS), rng.randint(1, 4), rng.choice(backends))


def fit_to_psiblast(flags: Flags, files: dict[str, Records]) -> None:
    """In BLAST+ it lacks stored masks and delimiters, stops at an empty query, and misplaces a PSSM in a range."""
    for flag in (*MASK_FLAGS, "-query_loc"):
        flags.pop(flag, None)
    flags["-outfmt"] = str(flags["-outfmt"]).replace(" delim=@", "")
    files["queries"] = [(title, letters) for title, letters in files["queries"] if letters]


def draw_words(rng: random.Random, choices: list[Choice]) -> tuple[str, ...]:
    return tuple(word for chance, texts in choices if rng.random() < chance for word in shlex.split(rng.choice(texts)))


def parse_flags(words: Sequence[str]) -> Flags:
    def is_flag(word: str) -> bool:
        return word.startswith("-") and word[1].isalpha()

    return {word: None if is_flag(value) else value for word, value in pairwise([*words, "-end"]) if is_flag(word)}


def draw_format(rng: random.Random) -> str:
    """The standard fields and the path show any change in an alignment; other fields come along."""
    delimiter = ["delim=@"] if rng.random() < 0.1 else []
    return " ".join(["6", *delimiter, "std", "score", "btop", *rng.sample(FIELDS.split(), rng.choice((0, 3, 12)))])


def draw_files(of_queries: Family, of_subjects: Family, program: Program, flags: Flags) -> dict[str, Records]:
    rng = of_queries.rng
    queries = of_queries.members(rng.choice((1, 1, 3, 8, 20)))
    subjects = of_subjects.members(rng.choice((1, 4, 15, 30)))
    if rng.random() < program.giant_chance:
        # blastx splits a query only if it is the first of its batch.
        queries, half = queries[: rng.choice((0, 3))], program.split_query // 2 + rng.choice((150, rng.randrange(2000)))
        others = sum(map(len, queries))
        queries.append(of_queries.giant(2 * half + others, half))
    elif rng.random() < program.giant_chance:
        queries = queries[:3]
        subjects.append(of_subjects.giant(program.long_subject + rng.randrange(5000), program.long_subject))
    if flags.keys() & MASK_FLAGS:
        subjects = [of_subjects.with_lower_case(letters) for letters in subjects]
    if "-db_hard_mask" in flags:  # BLAST+ looks up the words under a mask that is a subject's only one and ends it
        subjects = [re.sub("^([^a-z]+[a-z]*)[a-z]$", r"\1A", letters) for letters in subjects]
    files = {"queries": of_queries.named("q", queries), "subjects": of_subjects.named("s", subjects)}
    if "-filtering_db" in flags:
        files["repeats"] = of_queries.named("r", [letters[:120] for letters in of_queries.members(3)])
    return files
