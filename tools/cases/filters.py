"""The stored searches with culling and the best-hit filter, for all programs."""

from functools import partial

from cases import blastp, translated
from cases.blastn import on_strand
from cases.common import INPUTS, Records, command, read_fasta

FRAGMENTS, PALINDROME = f"{INPUTS}/fragments.fna", f"{INPUTS}/palindrome.fna"

on_fragments = partial(command, query=translated.QUERIES, database="", subject=FRAGMENTS)

SEARCHES = {
    "blastp": blastp.blastp,
    "blastp-split": partial(blastp.blastp, query=blastp.LONG),
    "blastn": partial(on_fragments, "blastn"),
    "blastn-ungapped": partial(on_fragments, "blastn -ungapped"),
    "blastn-palindrome": partial(on_fragments, "blastn", query=PALINDROME),
    "blastx": translated.blastx,
    "tblastn": partial(on_fragments, "tblastn", query=blastp.QUERIES),
    "tblastx": partial(on_fragments, "tblastx", query=PALINDROME),
}
FILTERS = {
    "culling-1": "-culling_limit 1",
    "culling-6": "-culling_limit 6 -max_target_seqs 30",
    "best-hit": "-best_hit_overhang 0.25 -best_hit_score_edge 0.05 -max_target_seqs 20",
}
CASES = {
    f"{name}-{search}": run(f"{flags} -evalue 1e-3 {translated.PLAIN if search == 'blastp-split' else ''}")
    for search, run in SEARCHES.items()
    for name, flags in FILTERS.items()
}


def derived_inputs() -> dict[str, Records]:
    """Many overlapping pieces of a gene, and a query that they match on both strands with the same offsets."""
    gene = read_fasta(translated.QUERIES)[2][1]
    starts = [number * 389 % 1700 for number in range(120)]
    pieces = [on_strand(gene[start : start + 60 + start % 241], start) for start in starts]
    return {
        FRAGMENTS: [(f"fragment{number}", letters) for number, letters in enumerate(pieces)],
        PALINDROME: [("palindrome", gene[:900] + on_strand(gene[:900], 1))],
    }
