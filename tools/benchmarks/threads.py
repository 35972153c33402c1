"""Wall time on two threads, which needs two idle processors.

The ceiling is what two separate processes of one thread achieve; processors that share a core or a cache lower it.
While the search takes W seconds and C of processor time, one thread has no work for 2W - C. Less the start-up, and as a
share of C, that is the serial share.
"""

from concurrent.futures import ThreadPoolExecutor

from benchmarks import start_up
from benchmarks.measure import Bench, Cost, cyblast, have_same_output, median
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
    (start,) = bench._replace(repeat=5).in_turn(cyblast(start_up.CASES["blastp-pair"]))
    table = Table(
        *("Case", "One thread, s>", "Two, s>", "Speed-up>", "Target>", "Ceiling>", "Serial share>", "Target>", "Output")
    )
    for name in names:
        one, two = bench.in_turn(*(cyblast(f"{CASES[name]} -num_threads {number}") for number in (1, 2)))
        apart = median([side_by_side(bench, cyblast(CASES[name])) for _ in range(bench.repeat)])
        speed_up, serial_share = one.wall / two.wall, max(2 * two.wall - two.cpu - start.wall, 0) / two.cpu
        table.row(
            f"`{name}`",
            *(f"{one.wall:.2f}", f"{two.wall:.2f}", f"{speed_up:.2f}"),
            table.target(f"{LEAST_SPEED_UP}", speed_up >= LEAST_SPEED_UP),
            *(f"{2 * one.wall / apart.wall:.2f}", f"{serial_share:.1%}"),
            table.target(f"{MOST_SERIAL_SHARE:.0%}", serial_share < MOST_SERIAL_SHARE),
            table.output(have_same_output(one, two)),
        )
    return table.is_met


def side_by_side(bench: Bench, command: list[str]) -> Cost:
    """What the command costs while it also runs in a second process."""
    with ThreadPoolExecutor(2) as pool:
        return median(list(pool.map(bench.once, [command] * 2)))
