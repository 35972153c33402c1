"""blastp on one thread, by the length and the number of its queries.

Each case gets the largest database that keeps it to about the same work, so that none takes BLAST+ long.
"""

from statistics import geometric_mean

from benchmarks.measure import Bench, have_same_output
from benchmarks.table import Table

LENGTHS = (30, 100, 300, 1000, 5000)
COUNTS = (1, 10, 100, 2000)
MOST_RESIDUES = 2_000_000  # of queries; with five times as many, BLAST+ takes over a minute whatever the database
CASES = {
    f"{count}x{length}": (count, length) for count in COUNTS for length in LENGTHS if count * length <= MOST_RESIDUES
}
DATABASES = {"sprot": 178e6, "uniprot": 9e6, "uniprot2000": 9e5, "uniprot200": 9e4, "uniprot20": 9e3}  # residues
MOST_CELLS = 6e10


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Queries>", "Residues in each>", "Database", "BLAST+, s>", "cyblast, s>", "Speed-up>", "Output")
    speed_ups = []
    for name in names:
        count, length = CASES[name]
        fitting = (database for database, size in DATABASES.items() if count * length * size <= MOST_CELLS)
        database = next(fitting, min(DATABASES, key=DATABASES.__getitem__))
        theirs, ours = bench.beside_blast(f"blastp -query sweep{name}.fa -db {database} -outfmt 6")
        speed_ups.append(theirs.cpu / ours.cpu)
        figures = f"{theirs.cpu:.2f}", f"{ours.cpu:.2f}", f"{speed_ups[-1]:.1f}"
        table.row(f"{count:,}", f"{length:,}", f"`{database}`", *figures, table.output(have_same_output(theirs, ours)))
    table.row("", "", "Geometric mean", "", "", f"{geometric_mean(speed_ups):.1f}", "")
    return table.is_met
