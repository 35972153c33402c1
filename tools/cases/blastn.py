"""The stored searches of blastn."""

from functools import partial

from Bio.Seq import reverse_complement

from cases.common import (
    COUNTS,
    DESCRIPTIVE,
    INPUTS,
    Records,
    command,
    read_fasta,
    salted,
    store_masked_database,
    striped,
)

QUERIES, NUCLEOTIDES = "examples/nucleotide-queries.fa", "examples/nucleotides.fa"
MASKED, ODD, UNUSABLE = f"{INPUTS}/masked.fna", f"{INPUTS}/odd.fna", f"{INPUTS}/unusable.fna"
PRIMERS, READS, IDS = f"{INPUTS}/primers.fna", f"{INPUTS}/reads.fna", f"{INPUTS}/ids.fna"
STORED = f"{INPUTS}/masked-nucleotides"

DP = "-task blastn -evalue 0.01"
COVERAGE = "-outfmt '6 sacc qstart qend sstart send qlen slen qcovs qcovhsp qcovus'"
TEMPLATES = (("coding", 16, 12), ("optimal", 18, 11), ("coding_and_optimal", 21, 11))
GREEDY_SCORES = ((1, -3, 2, 2), (2, -3, 0, 0), (4, -5, 3, 5), (2, -4, 0, 0))
DP_SCORES = ((1, -1, 2, 1), (5, -4, 10, 6), (1, -2, 9, 9), (4, -6, 10, 4))

blastn = partial(command, "blastn", query=QUERIES, database=NUCLEOTIDES)


def scoring_cases(name: str, flags: str, systems: tuple[tuple[int, int, int, int], ...]) -> dict[str, str]:
    return {
        f"{name}-{reward}{penalty}-{gap_open}-{gap_extend}": blastn(
            f"{flags} -reward {reward} -penalty {penalty} -gapopen {gap_open} -gapextend {gap_extend} -max_hsps 3"
        )
        for reward, penalty, gap_open, gap_extend in systems
    }


CASES = {
    "default": blastn("-outfmt 6"),
    "task-blastn": blastn("-task blastn"),
    "task-discontiguous": blastn("-task dc-megablast"),
    "task-short": blastn("-task blastn-short -evalue 1", query=PRIMERS),
    **scoring_cases("greedy", "-word_size 20", GREEDY_SCORES),
    **scoring_cases("scores", DP, DP_SCORES),
    **{
        f"template-{kind}": blastn(
            f"-task dc-megablast -template_type {kind} -template_length {span} -word_size {size}"
        )
        for kind, span, size in TEMPLATES
    },
    "template-greedy": blastn("-template_type coding -template_length 18 -word_size 12"),
    **{f"word-{size}": blastn(f"-word_size {size}") for size in (12, 64)},
    "word-4": blastn("-task blastn-short -word_size 4 -gapopen 2 -gapextend 2 -evalue 0.1", query=PRIMERS),
    "two-hit": blastn(f"{DP} -window_size 30"),
    "off-diagonal": blastn("-word_size 16 -window_size 50 -off_diagonal_range 4"),
    "no-greedy": blastn("-no_greedy -gapopen 2 -gapextend 2"),
    "ungapped": blastn("-ungapped -max_target_seqs 8"),
    "ungapped-any-scores": blastn(f"{DP} -ungapped -reward 7 -penalty -11 -max_target_seqs 5"),
    "strand-plus": blastn("-strand plus"),
    "strand-minus": blastn(f"{DP} -strand minus"),
    "xdrop-small": blastn("-xdrop_ungap 5 -xdrop_gap 8 -xdrop_gap_final 12 -max_hsps 4"),
    "xdrop-cutoff": blastn(f"{DP} -xdrop_ungap 0 -xdrop_gap_final 150"),
    "dust-off": blastn("-dust no"),
    "dust-strong": blastn(f"{DP} -dust '10 32 8'"),
    "dust-out-of-range": blastn("-dust '1 100 0' -soft_masking false"),
    "repeats": blastn(f"-filtering_db {ODD} -soft_masking false -max_hsps 1"),
    "lower-case": blastn("-lcase_masking", query=MASKED),
    "lower-case-hard": blastn(f"{DP} -lcase_masking -soft_masking false -max_hsps 2", query=MASKED),
    "lower-case-subjects": blastn("-lcase_masking", subject=MASKED),
    "stored-masks-soft": blastn("-db_soft_mask lower", database=STORED),
    "stored-masks-hard": blastn(f"{DP} -db_hard_mask 100", database=STORED),
    "stored-masks-hard-ungapped": blastn("-ungapped -db_hard_mask lower -outfmt 6", database=STORED),
    "sum-statistics": blastn(f"{DP} -sum_stats true -max_target_seqs 8"),
    "sum-statistics-ungapped": blastn("-ungapped -sum_stats true -max_target_seqs 5"),
    "identity": blastn("-perc_identity 90"),
    "identity-blastn": blastn(f"{DP} -perc_identity 80"),
    "least-score": blastn(f"{DP} -min_raw_gapped_score 200"),
    "dbsize": blastn("-task blastn -dbsize 5000000000"),
    "searchsp": blastn("-task blastn -searchsp 1000000000000"),
    "max-target-seqs": blastn("-max_target_seqs 2"),
    "coverage": blastn(f"{DP} -qcov_hsp_perc 60"),
    "subject-besthit": blastn("-task blastn -subject_besthit"),
    "subject": blastn("", subject=NUCLEOTIDES),
    "query-loc": blastn(f"{DP} -query_loc 301-1400 {COVERAGE}"),
    "subject-loc": blastn(f"-subject_loc 202-2000 {COVERAGE}", subject=NUCLEOTIDES),
    "reads": blastn("-word_size 16 -max_target_seqs 1 -outfmt '6 qacc sacc score sstart'", query=READS),
    "odd-letters": blastn(f"{DP} -outfmt '6 {COUNTS}'", query=ODD, subject=ODD),
    "unusable-queries": blastn("-evalue 1e-100 -outfmt 6", query=UNUSABLE),
    "fields-descriptive": blastn(f"-evalue 1e-100 -max_hsps 1 -max_target_seqs 5 -outfmt '6 {DESCRIPTIVE}'"),
    "fields-subject": blastn(f"-outfmt '6 {DESCRIPTIVE}'", query=IDS, subject=IDS),
    "fields-parsed": blastn(f"-parse_deflines -outfmt '6 {DESCRIPTIVE}'", query=IDS, subject=IDS),
    "fields-counts": blastn(f"-max_target_seqs 7 -max_hsps 2 -outfmt '6 {COUNTS}'"),
    "fields-letters": blastn("-query_loc 1-150 -soft_masking false -outfmt '6 qseq sseq'"),
    "fields-coverage": blastn(f"-task blastn {COVERAGE}"),
    "fields-coverage-ungapped": blastn(f"-ungapped -evalue 1e-20 -query_loc 101-2000 {COVERAGE}"),
}


def derived_inputs() -> dict[str, Records]:
    """Awkward inputs, made from the examples."""
    queries = read_fasta(QUERIES)
    first, joined = queries[0][1], "".join(letters for _, letters in queries)
    headers = ("gi|5|gb|AB000001.2|LOC1 a gene", "NC_000913.3", "gnl|mydb|xyz a title", "local one")
    return {
        MASKED: [(title, striped(letters)) for title, letters in queries],
        ODD: [(f"odd{step}", on_strand(salted(first[:400], step, "RYMKWSBDHVN"), step)) for step in (17, 34, 51)],
        PRIMERS: [(f"primer{start}", on_strand(joined[start : start + 22], start)) for start in range(0, 5000, 625)],
        # Enough letters for a second batch, whose size follows from the first.
        READS: [(f"read{start}", on_strand(joined[start : start + 100], start)) for start in range(0, 5500, 55)],
        UNUSABLE: [("unknown letters", "N" * 50), ("empty", ""), queries[2], ("tiny", "AC"), ("plain", "A" * 80)],
        IDS: [(header, letters[:100]) for header, (_, letters) in zip(headers, queries, strict=False)],
    }


def on_strand(letters: str, number: int) -> str:
    """The minus strand for odd numbers."""
    return str(reverse_complement(letters)) if number % 2 else letters  # type: ignore[no-untyped-call]


write_inputs = partial(store_masked_database, MASKED, STORED, "nucl")
