#!/usr/bin/env python3
"""Check the island method against published figures, and the E-values that it leads to against chance.

    tools/check_calibration.py default          BLOSUM62 11/1 with the default precision, for three seeds
    tools/check_calibration.py paper            a longer run of it, beside Table 1 of Altschul et al. (2001)
    tools/check_calibration.py tables           other systems, of which ten must agree with the tables of BLAST+
    tools/check_calibration.py chance FASTA     shuffled proteins of that file, searched with a matrix that BLAST+ lacks

Exits with 1 if a figure misses its target.
"""

import argparse
import os
import random
import sys
import time
from collections.abc import Iterator
from itertools import islice
from typing import Any

from Bio import SeqIO
from Bio.Align import substitution_matrices

from cyblast.api import blastp, calibrate
from cyblast.api.statistics import gapped_parameters
from cyblast.api.tables import table_rows

THREADS = os.cpu_count() or 1
PAPER = {20: 0.2790, 28: 0.2694, 37: 0.2670}  # lambda at each cutoff
PAPER_ROUNDING = 0.00005
PROTEIN_SYSTEMS = [
    *(("BLOSUM45", 15, 2), ("BLOSUM50", 13, 2), ("BLOSUM62", 9, 2), ("BLOSUM80", 10, 1), ("BLOSUM90", 10, 1)),
    *(("PAM30", 9, 1), ("PAM70", 10, 1), ("BLOSUM62", 12, 1), ("PAM250", 14, 2)),
]
NUCLEOTIDE_SYSTEMS = [(2, -3, 5, 2), (1, -2, 0, 0)]
QUERIES, SUBJECTS = 1000, 1000


def within(label: str, value: float, expected: float, tolerance: float) -> bool:
    met = abs(value - expected) <= tolerance
    print(
        f"{label:34} {value:8.4f} for {expected:7.4f} +/- {tolerance:.4f}  {value / expected - 1:+7.2%}  {verdict(met)}"
    )
    return met


def verdict(met: bool) -> str:
    return "met" if met else "MISSED"


def default(_: argparse.Namespace) -> Iterator[bool]:
    for seed in (0, 1, 2):
        started = time.perf_counter()
        found = calibrate(matrix="BLOSUM62", seed=seed, num_threads=2)
        seconds = time.perf_counter() - started
        print(f"seed {seed}: {seconds:.1f} s on two threads, of at most 60  {verdict(seconds < 60)}")
        yield seconds < 60
        yield within("  lambda", found.lambda_, 0.267, 0.015 * 0.267)
        yield within("  K", found.K, 0.041, 0.2 * 0.041)
        yield within("  alpha", found.alpha, 1.9, 0.2 * 1.9)


def paper(arguments: argparse.Namespace) -> Iterator[bool]:
    """Within two standard errors of this run."""
    found = calibrate(matrix="BLOSUM62", precision=arguments.precision, num_threads=THREADS)
    for row in found.by_cutoff:
        if expected := PAPER.get(int(row.cutoff)):
            label = f"cutoff {row.cutoff:g}, {row.islands:,} islands"
            yield within(label, row.lambda_, expected, 2 * row.lambda_error + PAPER_ROUNDING)


def tables(arguments: argparse.Namespace) -> Iterator[bool]:
    systems: list[tuple[dict[str, Any], float]] = [
        (
            {"matrix": matrix, "gapopen": gap_open, "gapextend": extend},
            gapped_parameters(matrix, gapopen=gap_open, gapextend=extend).lambda_,
        )
        for matrix, gap_open, extend in PROTEIN_SYSTEMS
    ]
    for row in table_rows("nucleotide-gapped-parameters")[1:]:
        if (system := tuple(map(int, row[:4]))) in NUCLEOTIDE_SYSTEMS:
            systems.append(
                (dict(zip(("reward", "penalty", "gapopen", "gapextend"), system, strict=True)), float(row[4]))
            )
    agreeing = 0
    for options, expected in systems:
        found = calibrate(num_threads=THREADS, **options)
        agreeing += within(" ".join(map(str, options.values())), found.lambda_, expected, 0.03 * expected)
    print(f"{agreeing} of {len(systems)} are within 3%")
    yield agreeing >= 10


def chance(arguments: argparse.Namespace) -> Iterator[bool]:
    """The hits for each query, which should be within a factor of 2 of the E-value in a default search."""
    rng = random.Random(0)
    records = SeqIO.parse(arguments.fasta, "fasta")  # type: ignore[no-untyped-call]
    proteins = (str(record.seq) for record in records if 100 <= len(record) <= 600)
    shuffled = ["".join(rng.sample(letters, len(letters))) for letters in islice(proteins, QUERIES + SUBJECTS)]
    rng.shuffle(shuffled)
    queries, subjects = shuffled[:QUERIES], shuffled[QUERIES:]
    matrix = substitution_matrices.load(arguments.matrix)  # type: ignore[no-untyped-call]
    found = calibrate(matrix=matrix, gapopen=arguments.gapopen, gapextend=arguments.gapextend, num_threads=THREADS)
    print(found)
    searches: dict[str, dict[str, Any]] = {
        "default": {},
        "smith_waterman": {"smith_waterman": True},
        "comp_based_stats 2": {"comp_based_stats": 2},
    }
    for name, options in searches.items():
        results = blastp(queries, subjects=subjects, calibration=found, num_threads=THREADS, **options)
        evalues = [hsp.evalue for result in results for hit in result.hits for hsp in hit.hsps]
        for limit in (0.1, 1, 10):
            mean = sum(evalue <= limit for evalue in evalues) / len(queries)
            met = 0.5 <= mean / limit <= 2
            print(f"{name:20} E <= {limit:<4} {mean:6.3f} hits for each query  {'' if options else verdict(met)}")
            if not options:
                yield met


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    checks = {check.__name__: check for check in (default, paper, tables, chance)}
    parser.add_argument("check", choices=checks)
    parser.add_argument("fasta", nargs="?", help="for chance")
    parser.add_argument("--precision", type=float, default=0.001, help="for paper (default: 0.001)")
    parser.add_argument("--matrix", default="STR", help="for chance: one of Biopython's (default: STR)")
    parser.add_argument("--gapopen", type=int, default=10, help="for chance (default: 10)")
    parser.add_argument("--gapextend", type=int, default=2, help="for chance (default: 2)")
    arguments = parser.parse_args()
    if arguments.check == "chance" and arguments.fasta is None:
        parser.error("chance needs a file of proteins")
    return 0 if all([*checks[arguments.check](arguments)]) else 1


if __name__ == "__main__":
    sys.exit(main())
