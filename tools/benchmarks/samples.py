"""Smaller databases and more queries, drawn from the real sequences of `data`."""

import random
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from benchmarks import sweep
from benchmarks.data import Record, read, write, write_database

READ_LENGTH = 150
LOW_COMPLEXITY_STEP = 4  # every so many reads ends in a repeat, or is one
REPEATS = ("A", "T", "CA", "AT", "CAG", "TTAGGG")


def prepare(data: Path) -> None:
    proteins = read(data / "uniprot.fa")
    for count in (2000, 200, 20):
        write_database(data / f"uniprot{count}", proteins[:: len(proteins) // count], "prot", "-parse_seqids")
    residues = "".join(letters for _, letters in proteins)
    for name, (count, length) in sweep.CASES.items():  # few proteins are long enough, so pieces run across them
        rng = random.Random(name)
        starts = (rng.randrange(len(residues) - length) for _ in range(count))
        write(data / f"sweep{name}.fa", ((f"at{start}", residues[start : start + length]) for start in starts))
    write(data / "gene.fa", read(data / "genes500.fa")[:1])
    ((_, genome),) = read(data / "genome1m.fa")
    write(data / "reads100k.fa", islice(_reads(genome), 100_000))
    write(data / "reads1m.fa", islice(_reads(genome), 1_000_000))


def _reads(genome: str) -> Iterator[Record]:
    rng, number = random.Random("reads"), 0
    while True:
        number += 1
        start = rng.randrange(len(genome) - READ_LENGTH)
        real = READ_LENGTH if number % LOW_COMPLEXITY_STEP else rng.choice((0, READ_LENGTH // 2))
        yield f"read{number}", (genome[start : start + real] + rng.choice(REPEATS) * READ_LENGTH)[:READ_LENGTH]
