"""The stored searches of blastx, tblastn and tblastx."""

from functools import partial

from cases import blastp
from cases.blastn import NUCLEOTIDES, on_strand
from cases.common import DESCRIPTIVE, INPUTS, Records, command, read_fasta, salted, store_masked_database, striped

QUERIES, GENES = "examples/gene-queries.fa", "examples/genes.fa"
BROKEN, MASKED, ODD = f"{INPUTS}/broken-genes.fna", f"{INPUTS}/masked-genes.fna", f"{INPUTS}/odd-genes.fna"
LONG, UNUSABLE, STORED = f"{INPUTS}/long-genes.fna", f"{INPUTS}/unusable-genes.fna", f"{INPUTS}/masked-genes"

PLAIN, UNGAPPED = "-comp_based_stats 0", "-ungapped -comp_based_stats 0"
FEW = "-max_target_seqs 5 -max_hsps 4"
PLACES = "-outfmt '6 score qstart qend sstart send frames sstrand qlen qcovs qcovhsp'"
COUNTS = "-outfmt '6 bitscore length pident nident mismatch positive ppos gapopen gaps'"

blastx = partial(command, "blastx", query=QUERIES, database=blastp.PROTEINS)
tblastn = partial(command, "tblastn", query=blastp.QUERIES, database=GENES)
tblastx = partial(command, "tblastx", query=QUERIES, database=GENES)

# For blastx and tblastn alike, on genes with introns and frame shifts, whose parts can be linked.
GAPPED_FLAGS = {
    "linked": "",
    "linked-plain": PLAIN,
    "linked-rescaled": "-comp_based_stats 1 -max_intron_length 1000",
    "unlinked": "-sum_stats false -comp_based_stats 3",
    "unlinked-plain": f"-max_intron_length 4 {PLAIN}",
    "ungapped": f"{UNGAPPED} -evalue 1e-3",
    "ungapped-introns": f"{UNGAPPED} -max_intron_length 400 -evalue 1e-3",
    "matrix": "-matrix PAM70 -gapopen 8 -gapextend 2 -evalue 1",
    "seeds": "-word_size 4 -threshold 16 -window_size 0 -xdrop_ungap 4 -xdrop_gap 9 -xdrop_gap_final 40 -evalue 1",
    "dbsize": "-dbsize 3000000000",
    "searchsp": "-searchsp 1000000000",
}
BLASTX = {
    **{name: blastx(f"{flags} {FEW}", query=BROKEN) for name, flags in GAPPED_FLAGS.items()},
    "default": blastx("-outfmt 6"),
    "smith-waterman": blastx("-use_sw_tback -evalue 1e-3", subject=blastp.QUERIES),
    "task-fast": blastx("-task blastx-fast"),
    "strand-code": blastx("-strand minus -query_gencode 2 -evalue 1"),
    "seg-off": blastx(f"-seg no -strand plus {FEW}"),
    "lower-case": blastx(f"-lcase_masking {FEW}", query=MASKED),
    "lower-case-soft": blastx(f"-lcase_masking -soft_masking true -seg '10 2.3 2.6' {FEW}", query=MASKED),
    "stored-masks": blastx("-db_hard_mask lower -evalue 1", database=blastp.STORED),
    "long-query": blastx("-evalue 1e-20 -max_target_seqs 8", query=LONG),
    "locations": blastx(f"-query_loc 102-1000 -subject_loc 11-300 {PLACES}", subject=blastp.QUERIES),
    "coverage": blastx(f"-qcov_hsp_perc 20 -subject_besthit {FEW} {PLACES}", query=BROKEN),
    "coverage-ungapped": blastx(f"{UNGAPPED} -evalue 0.1 {PLACES}", subject=blastp.QUERIES),
    "odd-letters": blastx("-evalue 1e-5 -outfmt '6 nident positive btop'", query=ODD, subject=blastp.ODD),
    "unusable-queries": blastx("-evalue 1e-9 -max_target_seqs 5", query=UNUSABLE),
    "fields-descriptive": blastx(f"-evalue 1e-100 -max_target_seqs 1 -outfmt '6 {DESCRIPTIVE}'"),
    "fields-counts": blastx(f"{FEW} {COUNTS}"),
}
TBLASTN = {
    **{name: tblastn(f"{flags} -max_hsps 5", subject=BROKEN) for name, flags in GAPPED_FLAGS.items()},
    "default": tblastn("-outfmt 6"),
    "smith-waterman": tblastn("-use_sw_tback -sum_stats false -evalue 1e-3", subject=BROKEN),
    "task-fast": tblastn("-task tblastn-fast"),
    "code": tblastn("-db_gencode 6 -evalue 0.1"),
    "identity": tblastn("-matrix IDENTITY -evalue 1e-5"),
    "lower-case": tblastn("-lcase_masking -evalue 1", query=blastp.MASKED, subject=MASKED),
    "stored-masks-soft": tblastn("-db_soft_mask lower -evalue 1", database=STORED),
    "stored-masks-hard": tblastn("-db_hard_mask lower -evalue 1", database=STORED),
    "locations": tblastn(f"-query_loc 11-300 -subject_loc 102-1500 -evalue 1 {PLACES}", subject=GENES),
    "odd-letters": tblastn("-evalue 1e-5 -outfmt '6 nident positive btop'", query=blastp.ODD, subject=ODD),
    "unusable-queries": tblastn("-evalue 5", query=blastp.UNUSABLE),
    "fields-descriptive": tblastn(f"-evalue 1e-100 -outfmt '6 {DESCRIPTIVE}'"),
    "fields-letters": tblastn("-query_loc 1-60 -evalue 0.01 -outfmt '6 qseq sseq'"),
}
TBLASTX = {
    "default": tblastx("-evalue 1e-30 -max_hsps 6 -outfmt 6"),
    "weak": tblastx("-query_loc 1-700 -max_hsps 8"),
    "unlinked": tblastx("-sum_stats false -evalue 1e-15"),
    "strand-codes": tblastx(f"-strand minus -query_gencode 4 -db_gencode 5 {FEW}"),
    "matrix": tblastx(f"-matrix BLOSUM45 -seg no -dbsize 1000000 {FEW}"),
    "seeds": tblastx(f"-word_size 4 -threshold 18 -window_size 0 -xdrop_ungap 12 {FEW}"),
    "lower-case": tblastx(f"-lcase_masking {FEW}", query=MASKED, subject=MASKED),
    "stored-masks": tblastx(f"-db_hard_mask lower {FEW}", database=STORED),
    "locations": tblastx(f"-query_loc 102-1000 -subject_loc 51-900 {FEW} {PLACES}", subject=GENES),
    "odd-letters": tblastx(f"-max_hsps 4 {COUNTS}", query=ODD, subject=ODD),
    "unusable-queries": tblastx("-evalue 1e-9 -max_hsps 2", query=UNUSABLE),
}
CASES = {
    f"{program}-{name}": case
    for program, cases in (("blastx", BLASTX), ("tblastn", TBLASTN), ("tblastx", TBLASTX))
    for name, case in cases.items()
}


def derived_inputs() -> dict[str, Records]:
    """Awkward inputs, made from the examples."""
    queries, genes = read_fasta(QUERIES), read_fasta(GENES)
    filler = "".join(letters for _, letters in read_fasta(NUCLEOTIDES))
    first = queries[0][1]
    return {
        BROKEN: [(title, broken(letters, filler)) for title, letters in queries],
        MASKED: [(title, striped(letters, period=151, masked=40)) for title, letters in queries],
        ODD: [(f"odd{step}", on_strand(salted(first, step, "RYMKWSBDHVN"), step)) for step in (31, 40)],
        # blastx cuts it at 9705, within a gene.
        LONG: [("joined", filler[:9000] + "".join(letters for _, letters in genes[3:]) + filler[:3000])],
        UNUSABLE: [("unknown letters", "N" * 50), ("empty", ""), queries[0], ("tiny", "AC"), ("plain", "A" * 80)],
    }


def broken(gene: str, filler: str) -> str:
    """With an extra base, a short intron and a long one."""
    a, b, c = (len(gene) * tenths // 10 for tenths in (3, 5, 7))
    return gene[:a] + "C" + gene[a:b] + filler[:100] + gene[b:c] + filler[100:400] + gene[c:]


write_inputs = partial(store_masked_database, MASKED, STORED, "nucl")
