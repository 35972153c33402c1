"""Wall time on two threads. This needs Linux, and an otherwise idle machine with two processors.

The host of a virtual machine may steal time, which lengthens the wall time and is no fault of the search. Without that,
one thread takes its CPU time, and two take half of their CPU time and of the time for which a processor was idle. That
idle time, less the start-up and as a share of the CPU time, is the serial share.
"""

import os
import sys
from pathlib import Path

from benchmarks import start_up
from benchmarks.measure import Bench, cyblast, have_same_output
from benchmarks.table import Table

LEAST_SPEED_UP = 1.8
MOST_SERIAL_SHARE = 0.02
CASES = {
    "one-protein": "blastp -query sweep1x1000.fa -db sprot -outfmt 6",
    "proteins-archive": "blastp -query proteins100.fa -db uniprot -outfmt 11",
    "proteins-subject": "blastp -query proteins100.fa -subject uniprot.fa -outfmt 0",
    "blastx-contig": "blastx -query genome100k.fa -db uniprot -outfmt 6",
    "genes-json": "blastn -task blastn -query genes500.fa -db genomes -outfmt 15",
    "rrna-xml": "blastn -query rrna50.fa -db rrna -outfmt 5",
    "reads": "blastn -query reads1m.fa -subject relative.fa -outfmt 6",
    "reads-sam": "blastn -query reads100k.fa -db genomes -outfmt 17",
    "reads-archive": "blastn -query reads20k.fa -db genomes -outfmt 11",
    "tblastx-pair": "tblastx -query genome100k.fa -subject relative.fa -outfmt 6",
    "blastn-pair": "blastn -task blastn -word_size 9 -query genome1m.fa -subject relative.fa -outfmt 6",
}


def run(bench: Bench, names: list[str]) -> bool:
    if os.cpu_count() != 2:
        sys.exit("this suite counts the idle time of the whole machine, which must have two processors")
    (start,) = bench._replace(repeat=5).in_turn(cyblast(start_up.CASES["blastp-pair"]))
    table = Table(
        *("Case", "One thread, s>", "Two, s>", "Speed-up>", "Stolen>", "Speed-up without>", "Target>"),
        *("Serial share>", "Target>", "Output"),
    )
    for name in names:
        (one,) = bench.in_turn(cyblast(CASES[name]))
        before = idle_and_stolen()
        (two,) = bench.in_turn(cyblast(f"{CASES[name]} -num_threads 2"))
        idle, stolen = ((now - then) / bench.repeat for now, then in zip(idle_and_stolen(), before, strict=True))
        speed_up, serial_share = 2 * one.cpu / (two.cpu + idle), max(idle - start.cpu, 0) / two.cpu
        table.row(
            f"`{name}`",
            *(f"{one.wall:.2f}", f"{two.wall:.2f}", f"{one.wall / two.wall:.2f}"),
            *(f"{stolen / (2 * two.wall):.0%}", f"{speed_up:.2f}"),
            table.target(f"{LEAST_SPEED_UP}", speed_up >= LEAST_SPEED_UP),
            f"{serial_share:.1%}",
            table.target(f"{MOST_SERIAL_SHARE:.0%}", serial_share < MOST_SERIAL_SHARE),
            table.output(have_same_output(one, two)),
        )
    return table.is_met


def idle_and_stolen() -> tuple[float, float]:
    """Seconds since the machine started, summed over its processors."""
    _, _, _, _, idle, waiting, _, _, stolen, *_ = Path("/proc/stat").read_text().split()
    ticks = os.sysconf("SC_CLK_TCK")
    return (int(idle) + int(waiting)) / ticks, int(stolen) / ticks
