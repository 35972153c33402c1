#!/usr/bin/env python3
"""Time the full Smith-Waterman search beside ssearch36 (Debian's fasta3) and parasail (from PyPI), on one thread.

    tools/benchmark_smith_waterman.py DATA/proteins10.fa DATA/uniprot.fa

Each is a process that reads both FASTA files and uses BLOSUM62 with gap costs 11/1.
cyblast and ssearch36 also align the best hits; parasail only scores.
Exits with 1 if cyblast is slower than either, or a score of its differs from parasail's.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from benchmark import measure
from cyblast.api.scoring.substitutions import find_matrix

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


def count_letters(path: Path) -> int:
    with path.open() as lines:
        return sum(len(line.strip()) for line in lines if not line.startswith(">"))


def write_matrix(path: Path) -> None:
    """BLAST's own BLOSUM62, from which parasail's differs in the ambiguous letters."""
    letters = "ARNDCQEGHILKMFPSTWYVBZXUO*"
    rows = (
        " ".join(map(str, (letter, *row)))
        for letter, row in zip(letters, find_matrix("BLOSUM62").among(letters), strict=True)
    )
    path.write_text("\n".join((" ".join(letters), *rows)) + "\n")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("queries", type=Path)
    parser.add_argument("subjects", type=Path)
    arguments = parser.parse_args()
    queries, subjects = str(arguments.queries), str(arguments.subjects)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_matrix(folder / "matrix")
        commands = {
            "cyblast": [*CYBLAST, "-query", queries, "-db", subjects],
            "ssearch36": [*SSEARCH, queries, subjects],
            "parasail": [sys.executable, "-c", PARASAIL, queries, subjects, str(folder / "matrix")],
        }
        seconds = {key: measure(command, Path(), "2.17", folder / key).cpu_seconds for key, command in commands.items()}
        best, expected = best_scores(folder / "cyblast"), best_scores(folder / "parasail")
    equal = sum(expected[pair] == score for pair, score in best.items())
    cells = count_letters(arguments.queries) * count_letters(arguments.subjects)
    for program, spent in seconds.items():
        ratio = spent / seconds["cyblast"]
        print(f"{program:10} {spent:7.2f} CPU seconds {cells / spent / 1e9:6.2f} G cells/s {ratio:5.2f}x")
    print(f"{equal} of the best scores of {len(best)} hits equal parasail's")
    return 0 if 0 < equal == len(best) and seconds["cyblast"] == min(seconds.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
