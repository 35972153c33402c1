"""Time and heap with ten times the database or the query, and searches of a very large database. This needs Linux."""

from benchmarks.measure import Bench, cyblast, have_same_output
from benchmarks.table import Table

MOST_TIME_GROWTH = 11.0  # ten times, and the noise of timing
MOST_HEAP_GROWTH = 32  # MiB, for the further hits
TENFOLD = {  # a command, and what fills its gap at first and then
    "blastp-database": ("blastp -query protein.fa -db {} -outfmt 6", "uniprot", "large/uniprot10"),
    "blastn-database": ("blastn -task blastn -query region.fa -db {} -outfmt 6", "genomes", "large/genomes10"),
    "tblastn-database": ("tblastn -query protein.fa -db {} -outfmt 6", "genomes", "large/genomes10"),
    "megablast-query": ("blastn -query {} -db genomes -outfmt 6", "genome100k.fa", "genome1m.fa"),
    "blastx-query": ("blastx -query {} -db uniprot2000 -outfmt 6", "region.fa", "genome300k.fa"),
}
LARGE = {  # the query comes from the last volume
    "large-megablast": "blastn -query large/last.fa -db large/genomes92 -outfmt 6",
    "large-pairwise": "blastn -query large/last.fa -db large/genomes92 -word_size 20 -outfmt 0",
}
CASES = [*TENFOLD, *LARGE]


def run(bench: Bench, names: list[str]) -> bool:
    tenfold, large = ([name for name in names if name in cases] for cases in (TENFOLD, LARGE))
    return all([not tenfold or run_tenfold(bench, tenfold), not large or run_large(bench, large)])


def run_tenfold(bench: Bench, names: list[str]) -> bool:
    table = Table(
        *("Case", "Seconds>", "At ten times>", "Growth>", "Target>"),
        *("Heap, MiB>", "At ten times>", "Target>", "With mapped pages>"),
    )
    for name in names:
        line, *inputs = TENFOLD[name]
        small, large = bench.in_turn(*(cyblast(line.format(each)) for each in inputs), watches_heap=True)
        table.row(
            f"`{name}`",
            *(f"{small.cpu:.2f}", f"{large.cpu:.2f}", f"{large.cpu / small.cpu:.1f}"),
            table.target(f"at most {MOST_TIME_GROWTH:.0f}", large.cpu <= MOST_TIME_GROWTH * small.cpu),
            *(f"{small.heap:.0f}", f"{large.heap:.0f}"),
            table.target(f"at most {MOST_HEAP_GROWTH} more", large.heap <= small.heap + MOST_HEAP_GROWTH),
            f"{large.peak:.0f}",
        )
    print()
    return table.is_met


def run_large(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "BLAST+, s>", "cyblast, s>", "BLAST+'s heap, MiB>", "cyblast's>", "Output")
    for name in names:
        theirs, ours = bench.beside_blast(LARGE[name], watches_heap=True)
        figures = f"{theirs.cpu:.2f}", f"{ours.cpu:.2f}", f"{theirs.heap:.0f}", f"{ours.heap:.0f}"
        table.row(f"`{name}`", *figures, table.output(have_same_output(theirs, ours)))
    return table.is_met
