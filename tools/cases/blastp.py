"""The stored searches of blastp."""

from functools import partial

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

QUERIES, PROTEINS = "examples/queries.fa", "examples/proteins.fa"
MATRICES = ("BLOSUM45", "BLOSUM50", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250", "IDENTITY")

PLAIN = "-comp_based_stats 0"

blastp = partial(command, "blastp", query=QUERIES, database=PROTEINS)

MASKED, ODD, LONG = f"{INPUTS}/masked.fa", f"{INPUTS}/odd.fa", f"{INPUTS}/long.fa"
PEPTIDES, UNUSABLE, IDS = f"{INPUTS}/peptides.fa", f"{INPUTS}/unusable.fa", f"{INPUTS}/ids.fa"
STORED = f"{INPUTS}/masked-proteins"

CASES = {
    "default": blastp("-outfmt 6"),
    "task-fast": blastp("-task blastp-fast"),
    "task-fast-word-5": blastp("-task blastp-fast -word_size 5"),
    "task-short": blastp("-task blastp-short", query=PEPTIDES),
    "task-short-blosum62": blastp("-task blastp-short -matrix BLOSUM62", query=PEPTIDES),
    **{f"matrix-{name.lower()}": blastp(f"-matrix {name} -evalue 1") for name in MATRICES},
    "gaps-9-2": blastp("-gapopen 9 -gapextend 2"),
    **{f"composition-{mode}": blastp(f"-comp_based_stats {mode}") for mode in "013"},
    "smith-waterman": blastp("-use_sw_tback -evalue 1"),
    "smith-waterman-plain": blastp(f"-use_sw_tback -evalue 1 {PLAIN}"),
    "ungapped": blastp(f"-ungapped -evalue 0.1 {PLAIN}"),
    **{f"word-{size}": blastp(f"-word_size {size} -threshold {3 * size + 2}") for size in (2, 4, 7)},
    "identical-words": blastp("-threshold 0.5"),
    "one-hit": blastp("-window_size 0 -threshold 13"),
    "window-narrow": blastp("-window_size 8"),
    "window-huge": blastp("-window_size 100000 -evalue 1"),
    "xdrop-small": blastp("-xdrop_ungap 3 -xdrop_gap 0 -xdrop_gap_final -1 -evalue 0.01"),
    "xdrop-huge": blastp("-xdrop_ungap 1e6 -xdrop_gap 1e6 -xdrop_gap_final 1e6 -evalue 0.01"),
    "evalue-strict": blastp("-evalue 1e-20"),
    "evalue-huge": blastp("-evalue 1e400 -max_target_seqs 8 -max_hsps 2 -query_loc 1-80"),
    "dbsize": blastp("-dbsize 5000000000"),
    "searchsp": blastp("-searchsp 1000000000"),
    "searchsp-zero": blastp("-searchsp 0 -evalue 1"),
    "seg": blastp("-seg yes"),
    "seg-soft": blastp("-seg '10 2.3 2.6' -soft_masking true"),
    "lower-case-unmasked": blastp("-evalue 1e-3", query=MASKED),
    "lower-case": blastp("-lcase_masking", query=MASKED),
    "lower-case-soft": blastp("-lcase_masking -soft_masking yes", query=MASKED),
    "lower-case-subjects": blastp("-lcase_masking", subject=MASKED),
    "max-target-seqs": blastp("-max_target_seqs 2"),
    "max-target-seqs-plain": blastp(f"-max_target_seqs 5 {PLAIN}"),
    "max-target-seqs-huge": blastp("-max_target_seqs 2147483647 -evalue 1e-3"),
    "num-alignments": blastp("-num_alignments 3"),
    "pairwise-flags": blastp("-evalue 1e-50 -line_length 80 -sorthits 1 -sorthsps 1 -show_gis -max_target_seqs 4"),
    "max-hsps": blastp("-max_hsps 1"),
    "coverage": blastp("-qcov_hsp_perc 30"),
    "subject-besthit": blastp(f"-subject_besthit -evalue 100 -max_target_seqs 15 {PLAIN}"),
    "stored-masks-soft": blastp("-db_soft_mask lower", database=STORED),
    "stored-masks-hard": blastp("-db_hard_mask lower", database=STORED),
    "stored-masks-hard-ungapped": blastp(f"-db_hard_mask lower -ungapped {PLAIN}", database=STORED),
    "subject": blastp("", subject=PROTEINS),
    "query-loc": blastp("-query_loc 160-400 -lcase_masking -outfmt '6 std qlen qcovs qcovhsp' -evalue 1", query=MASKED),
    "query-loc-ungapped": blastp(f"-query_loc 20-900 -ungapped {PLAIN} -evalue 1e-9 -outfmt '6 qlen qcovs qcovhsp'"),
    "subject-loc": blastp("-subject_loc 31-200 -lcase_masking -outfmt '6 std slen'", subject=MASKED),
    "long-query": blastp("-evalue 1e-15", query=LONG),
    "long-query-plain": blastp(f"-evalue 1e-15 {PLAIN}", query=LONG),
    "odd-letters": blastp(f"-evalue 1e-3 -outfmt '6 {COUNTS}'", query=ODD, subject=ODD),
    "odd-letters-identity": blastp(
        "-evalue 1e-3 -matrix identity -outfmt '6 score nident positive'", query=ODD, subject=ODD
    ),
    "unusable-queries": blastp("-evalue 1e-5 -outfmt 6", query=UNUSABLE),
    "fields-descriptive": blastp(f"-evalue 1e-100 -max_target_seqs 1 -outfmt '6 {DESCRIPTIVE}'"),
    "fields-subject": blastp(f"-evalue 1e-30 -outfmt '6 {DESCRIPTIVE}'", query=IDS, subject=IDS),
    "fields-parsed": blastp(f"-evalue 1e-30 -parse_deflines -outfmt '6 {DESCRIPTIVE}'", query=IDS, subject=IDS),
    "fields-counts": blastp(f"-max_target_seqs 20 -evalue 0.1 -outfmt '6 {COUNTS}'"),
    "fields-letters": blastp("-seg yes -max_target_seqs 1 -outfmt '6 qseq sseq'"),
    "fields-rules": blastp("-evalue 1e-70 -outfmt '6 delim=@@ score std nosuch -pident score'"),
}


def derived_inputs() -> dict[str, Records]:
    """Awkward inputs, made from the examples."""
    queries, proteins = (read_fasta(path) for path in (QUERIES, PROTEINS))
    first = queries[0][1]
    headers = ("gi|129295|sp|P01013.1|OVAX_CHICK ovalbumin", "NP_000509.1", "gnl|mydb|xyz a title", "local one")
    return {
        MASKED: [(title, striped(letters)) for title, letters in queries],
        ODD: [(f"odd{step}", salted(first, step, "BZJUOX*")) for step in (5, 10, 15)],
        LONG: [queries[3], ("joined", "".join(letters for _, letters in proteins)[:21_000]), queries[0]],
        PEPTIDES: [(f"peptide{number}", letters[20:38]) for number, (_, letters) in enumerate(queries, 1)],
        UNUSABLE: [("unknown letters", "X" * 30), ("empty", ""), queries[3], ("pyrrolysine", "O" * 25), ("tiny", "MK")],
        IDS: [(header, letters[:100]) for header, (_, letters) in zip(headers, queries, strict=False)],
    }


write_inputs = partial(store_masked_database, MASKED, STORED, "prot")
