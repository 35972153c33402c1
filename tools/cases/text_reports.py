"""The stored reports in formats 0 to 4, 7 and 10. They are long, so the searches are of small parts of the queries."""

import random

from cases import blastn, blastp, translated
from cases.common import INPUTS, Records, read_fasta, striped

PROTEIN, GENE, REPEAT = f"{INPUTS}/report-protein.fa", f"{INPUTS}/report-gene.fna", f"{INPUTS}/report-repeat.fna"
TITLED, MOTIF, INSERTED = f"{INPUTS}/report-titles.fa", f"{INPUTS}/report-motif.fa", f"{INPUTS}/report-insertions.fa"
TITLES = (
    "gi|123|gb|AB000001.2|LOCUS untidy ,  spaced ( title ).",
    "sp|P12345|ABC_HUMAN TPA: this &amp; that " + "and more " * 14,
    "NP_000913.3",
    "gnl|mydb|xyz " + "a,b-" * 40,
    "pir||S11111 " + "x" * 130 + " y",
    "gi|555 only a GI",
)

BLASTP = f"blastp -query {PROTEIN} -db {blastp.PROTEINS}"
PSIBLAST = f"psiblast -query {PROTEIN} -db {blastp.PROTEINS} -num_iterations 3"
BLASTN = f"blastn -task blastn -query {REPEAT} -db {blastn.NUCLEOTIDES} -evalue 1e-25"
BLASTX = f"blastx -query {GENE} -db {blastp.PROTEINS}"
TBLASTN = f"tblastn -query {PROTEIN} -db {translated.GENES}"
TBLASTX = f"tblastx -query {GENE} -db {translated.GENES}"
HANGING = f"blastp -query {MOTIF} -subject {INSERTED} {blastp.PLAIN} -gapopen 6 -gapextend 2 -evalue 1e-15"
UNSEARCHABLE = f"blastp -query {blastp.UNUSABLE} -subject {PROTEIN} -evalue 1e-3"

CASES = {
    "pairwise-blastp": f"{BLASTP} -lcase_masking -num_alignments 3",
    "pairwise-blastn": f"{BLASTN} -num_alignments 1 -max_hsps 3",
    "pairwise-megablast": f"blastn -query {GENE} -subject {translated.MASKED} -lcase_masking",
    "pairwise-blastx": f"{BLASTX} -lcase_masking -query_loc 5-400 -num_alignments 2",
    "pairwise-tblastn": f"{TBLASTN} -num_descriptions 0 -num_alignments 5 -evalue 1e-3",
    "pairwise-tblastx": f"{TBLASTX} -lcase_masking -num_alignments 1",
    "pairwise-rows-of-gaps": f"{HANGING} -line_length 3 -num_alignments 1",
    "pairwise-stored-masks": f"blastp -query {PROTEIN} -db {blastp.STORED} -db_soft_mask lower -evalue 1e-3",
    "pairwise-titles": f"blastp -query {PROTEIN} -subject {TITLED}",
    "pairwise-parsed-ids": f"blastp -query {TITLED} -subject {TITLED} -parse_deflines -evalue 1e-9",
    "pairwise-unsearchable": UNSEARCHABLE,
    "pairwise-rounds": f"{PSIBLAST} -num_alignments 1",
    **{f"sorted-hits-{order}": f"{BLASTX} -evalue 50 -sorthits {order} -num_alignments 0" for order in range(5)},
    **{f"sorted-hsps-{order}": f"{TBLASTX} -sorthsps {order} -num_alignments 1 -max_hsps 3" for order in range(1, 5)},
    **{f"anchored-insertions-{number}": f"{HANGING} -outfmt {number} -line_length 30" for number in (1, 2, 3, 4)},
    "anchored-repeats": f"{BLASTN} -outfmt 1",
    "anchored-blastx": f"{BLASTX} -outfmt 2 -query_loc 5-400 -lcase_masking",
    "anchored-tblastn": f"{TBLASTN} -outfmt 2 -evalue 100",
    "anchored-tblastx": f"{TBLASTX} -outfmt 3",
    "anchored-parsed-ids": f"blastp -query {PROTEIN} -subject {TITLED} -parse_deflines -outfmt 4",
    "commented": f"{BLASTP} -outfmt '7 std qcovs stitle' -evalue 1e-5",
    "commented-unsearchable": f"{UNSEARCHABLE} -outfmt 7",
    "commented-past-the-end": f"blastp -query {blastp.QUERIES} -subject {PROTEIN} -query_loc 200-300 -outfmt 7",
    "commented-rounds": f"{PSIBLAST} -outfmt 7 -max_target_seqs 5",
    "csv": f"{TBLASTN} -outfmt 10",
}


def derived_inputs() -> dict[str, Records]:
    protein, gene = read_fasta(blastp.QUERIES)[0], read_fasta(translated.QUERIES)[0]
    rng = random.Random(3)
    motif = "".join(rng.choices("WCHYFPM", k=70))
    return {
        PROTEIN: [(protein[0], striped(protein[1][:130]))],
        GENE: [(gene[0], striped(gene[1][:420], period=140, masked=20))],
        REPEAT: [("", read_fasta(blastn.QUERIES)[3][1][800:1000])],
        TITLED: [(title, protein[1][30 * number :][:33]) for number, title in enumerate(TITLES)],
        MOTIF: [("motif", motif)],
        INSERTED: [(f"variant{number}", _with_insertions(motif, rng)) for number in range(10)],
    }


def _with_insertions(letters: str, rng: random.Random) -> str:
    """So close together that they crowd each other in a report; a few replace letters."""
    parts, start = [], rng.randrange(10)
    while start < len(letters):
        stop = start + rng.randint(2, 12)
        parts += [letters[start:stop], *rng.choices("DEGKNS", k=rng.choice((1, 2, 3, 4, 6, 8, 11)))]
        start = stop + rng.choice((0, 0, 0, 0, 0, 3, 9))
    return "".join(parts)
