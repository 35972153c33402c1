"""The wall time of searches so small that starting is nearly all of it."""

from benchmarks.measure import Bench, have_same_output
from benchmarks.table import Table

RUNS = 15  # for each that is asked for
CASES = {
    "blastp-pair": "blastp -query protein.fa -subject protein.fa -outfmt 6",
    "blastp-database": "blastp -query protein.fa -db uniprot20 -outfmt 6",
    "blastp-pairwise": "blastp -query protein.fa -db uniprot20",
    "blastn-pair": "blastn -query gene.fa -subject gene.fa -outfmt 6",
    "blastn-database": "blastn -query gene.fa -db rrna -outfmt 6",
    "blastx-database": "blastx -query gene.fa -db uniprot20 -outfmt 6",
}


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "BLAST+, ms>", "cyblast, ms>", "Ratio>", "Target>", "Output")
    for name in names:
        theirs, ours = bench._replace(repeat=bench.repeat * RUNS).beside_blast(CASES[name])
        table.row(
            f"`{name}`",
            *(f"{1000 * theirs.wall:.0f}", f"{1000 * ours.wall:.0f}", f"{ours.wall / theirs.wall:.2f}"),
            table.target("at most 1", ours.wall <= theirs.wall),
            table.output(have_same_output(theirs, ours)),
        )
    return table.is_met
