"""Peak memory with ten times the reads, and with many more threads than processors. This needs Linux."""

import shlex
import sys

from benchmarks.measure import Bench, cyblast, have_same_output
from benchmarks.table import Table

MOST_GROWTH = 1.25  # of the heap; the allocator takes a few batches to settle
THREADS = 64
READS = {  # a quarter of the reads have low complexity
    "reads": "blastn -query {} -subject relative.fa -outfmt 6",
    "reads-sam-two-threads": "blastn -query {} -subject relative.fa -outfmt 17 -num_threads 2",
}
CROWDED = {
    "crowded-proteins": "blastp -query proteins100.fa -db uniprot -outfmt 6",
    "crowded-reads": "blastn -query reads20k.fa -db genomes -outfmt 6",
    "crowded-contigs": "blastn -query contigs.fa -db genomes -outfmt 6",
}
CASES = READS | CROWDED
# The command line would reduce the threads to the number of processors.
WITH_MANY_PROCESSORS = f"""
import os, sys
os.sched_getaffinity = lambda _: range({THREADS})
from cyblast.apps.main import main
sys.exit(main())
"""


def run(bench: Bench, names: list[str]) -> bool:
    reads, crowded = ([name for name in names if name in cases] for cases in (READS, CROWDED))
    return all([not reads or run_reads(bench, reads), not crowded or run_crowded(bench, crowded)])


def run_reads(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "100,000 reads, s>", "A million, s>", "Heap, MiB>", "For a million>", "Growth>", "Target>")
    for name in names:
        commands = (cyblast(READS[name].format(file)) for file in ("reads100k.fa", "reads1m.fa"))
        few, many = bench.in_turn(*commands, watches_heap=True)
        table.row(
            f"`{name}`",
            *(
                f"{few.cpu:.1f}",
                f"{many.cpu:.1f}",
                f"{few.heap:.0f}",
                f"{many.heap:.0f}",
                f"{many.heap / few.heap:.2f}",
            ),
            table.target(f"at most {MOST_GROWTH}", many.heap <= MOST_GROWTH * few.heap),
        )
    print()
    return table.is_met


def run_crowded(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "One thread, s>", f"{THREADS} threads, s>", "Heap, MiB>", f"With {THREADS}>", "Output")
    for name in names:
        crowded = [
            sys.executable,
            "-c",
            WITH_MANY_PROCESSORS,
            *shlex.split(CROWDED[name]),
            "-num_threads",
            str(THREADS),
        ]
        one, many = bench.in_turn(cyblast(CROWDED[name]), crowded, watches_heap=True)
        figures = f"{one.cpu:.1f}", f"{many.cpu:.1f}", f"{one.heap:.0f}", f"{many.heap:.0f}"
        table.row(f"`{name}`", *figures, table.output(have_same_output(one, many)))
    return table.is_met
