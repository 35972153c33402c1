"""The full Smith-Waterman search beside ssearch36 (Debian's fasta3) and parasail (from PyPI), on one thread.

Each is a process that reads both FASTA files and uses BLOSUM62 with gap costs 11/1.
cyblast and ssearch36 also align the best hits; parasail only scores.
"""

import sys
import tempfile
from pathlib import Path

from benchmarks.measure import Bench, median
from benchmarks.table import Table
from cyblast.api.scoring.substitutions import find_matrix

CASES = {"one-protein": "protein.fa", "ten-proteins": "proteins10.fa"}
SUBJECTS = "uniprot.fa"
CYBLAST = ["cyblast", "blastp", "-smith_waterman", "-outfmt", "6 qseqid sseqid score"]
SSEARCH = ["ssearch36", "-q", "-p", "-T", "1", "-s", "BL62", "-f", "-11", "-g", "-1", "-b", "500", "-m", "8"]
# The fastest way that parasail has: striped bytes, and wider lanes on overflow.
PARASAIL = """
import sys, parasail
def read(path):
    records = (record.partition("\\n") for record in open(path).read().removeprefix(">").split("\\n>"))
    return [(title.split()[0], letters.replace("\\n", "").encode()) for title, _, letters in records]
matrix, targets = parasail.Matrix(sys.argv[3]), read(sys.argv[2])
with open(1, "w") as out:
    for name, query in read(sys.argv[1]):
        profile = parasail.profile_create_sat(query, matrix)
        for target, letters in targets:
            out.write(f"{name} {target} {parasail.sw_striped_profile_sat(profile, letters, 12, 1).score}\\n")
"""


def best_scores(path: Path) -> dict[tuple[str, str], int]:
    rows = [line.split() for line in path.read_text().splitlines()]
    return {(query, subject): int(score) for query, subject, score in reversed(rows)}


def write_matrix(path: Path) -> None:
    """BLAST's own BLOSUM62, from which parasail's differs in the ambiguous letters."""
    letters = "ARNDCQEGHILKMFPSTWYVBZXUO*"
    rows = (
        " ".join(map(str, (letter, *row)))
        for letter, row in zip(letters, find_matrix("BLOSUM62").among(letters), strict=True)
    )
    path.write_text("\n".join((" ".join(letters), *rows)) + "\n")


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "cyblast, s>", "`ssearch36`, s>", "parasail, s>", "Target", "Best scores, beside parasail's")
    with tempfile.TemporaryDirectory() as folder:
        write_matrix(Path(folder, "matrix"))
        for name in names:
            compare(bench, name, Path(folder), table)
    return table.is_met


def compare(bench: Bench, name: str, folder: Path, table: Table) -> None:
    commands = {
        "cyblast": [*CYBLAST, "-query", CASES[name], "-db", SUBJECTS],
        "ssearch36": [*SSEARCH, CASES[name], SUBJECTS],
        "parasail": [sys.executable, "-c", PARASAIL, CASES[name], SUBJECTS, str(folder / "matrix")],
    }
    turns = [[bench.once(command, folder / key) for key, command in commands.items()] for _ in range(bench.repeat)]
    seconds = [median(costs).cpu for costs in zip(*turns, strict=True)]
    best, expected = best_scores(folder / "cyblast"), best_scores(folder / "parasail")
    table.row(
        f"`{name}`",
        *(f"{each:.2f}" for each in seconds),
        table.target("the fastest", seconds[0] == min(seconds)),
        table.output(bool(best) and best.items() <= expected.items()),
    )
