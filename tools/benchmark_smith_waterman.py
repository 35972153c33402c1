#!/usr/bin/env python3
"""Time the full Smith-Waterman search beside ssearch36 (Debian's fasta3) and parasail (from PyPI), on one thread.

    tools/benchmark_smith_waterman.py DATA/proteins10.fa DATA/uniprot.fa

All three read both FASTA files and use BLOSUM62 with gap costs 11/1. cyblast and ssearch36 also align the best hits;
parasail only scores. Exits with 1 if cyblast is slower than either, or a score of its differs from parasail's.
"""

import argparse
import sys
import tempfile
import time
from importlib import import_module
from pathlib import Path

from Bio.SeqIO.FastaIO import SimpleFastaParser

from benchmark import measure
from cyblast.api.substitutions import find_matrix


def read(path: Path) -> dict[str, str]:
    with path.open() as lines:
        return {title.split()[0]: letters for title, letters in SimpleFastaParser(lines)}


def run_parasail(queries: Path, subjects: Path, matrix_file: Path) -> tuple[float, dict[tuple[str, str], int]]:
    """The seconds within its own calls, of the fastest way that it has: striped bytes, and wider lanes on overflow."""
    parasail = import_module("parasail")
    matrix, targets, scores, seconds = parasail.Matrix(str(matrix_file)), read(subjects), {}, 0.0
    for name, query in read(queries).items():
        started = time.process_time()
        profile = parasail.profile_create_sat(query, matrix)
        found = [parasail.sw_striped_profile_sat(profile, subject, 12, 1).score for subject in targets.values()]
        seconds += time.process_time() - started
        scores.update({(name, target): score for target, score in zip(targets, found, strict=True)})
    return seconds, scores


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
    ours = [
        "cyblast",
        "blastp",
        "-smith_waterman",
        "-query",
        queries,
        "-db",
        subjects,
        "-outfmt",
        "6 qseqid sseqid score",
    ]
    ssearch = ["ssearch36", "-q", "-p", "-T", "1", "-s", "BL62", "-f", "-11", "-g", "-1", "-b", "500", "-m", "8"]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_matrix(folder / "matrix")
        seconds = {"cyblast": measure(ours, Path(), "2.17", folder / "ours").cpu_seconds}
        seconds["ssearch36"] = measure([*ssearch, queries, subjects], Path(), "2.17", folder / "theirs").cpu_seconds
        seconds["parasail"], expected = run_parasail(arguments.queries, arguments.subjects, folder / "matrix")
        rows = [line.split() for line in (folder / "ours").read_text().splitlines()]
    best = {(query, subject): int(score) for query, subject, score in reversed(rows)}
    equal = sum(expected[pair] == score for pair, score in best.items())
    cells = sum(map(len, read(arguments.queries).values())) * sum(map(len, read(arguments.subjects).values()))
    for program, spent in seconds.items():
        ratio = spent / seconds["cyblast"]
        print(f"{program:10} {spent:7.2f} CPU seconds {cells / spent / 1e9:6.2f} G cells/s {ratio:5.2f}x")
    print(f"{equal} of the best scores of {len(best)} hits equal parasail's")
    return 0 if 0 < equal == len(best) and seconds["cyblast"] == min(seconds.values()) else 1


if __name__ == "__main__":
    sys.exit(main())
