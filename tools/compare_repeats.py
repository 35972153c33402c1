#!/usr/bin/env python3
"""Search long, unfiltered repeats with cyblast and NCBI BLAST+, and compare CPU time, peak memory and output.

    tools/compare_repeats.py                            every search, repeat and role
    tools/compare_repeats.py blastn/tandem --seconds 10  those whose names hold this text

The repeat is the query, the subject or both; its partner is a random sequence that holds a short piece of it. Each case
grows up to a megabase, for as long as both programs are likely to stay within the limit on CPU time.
"""

import argparse
import random
import resource
import subprocess
import tempfile
from itertools import product
from pathlib import Path
from typing import NamedTuple

import ncbi
from random_cases import GENETIC_CODES
from random_sequences import NUCLEOTIDE, PROTEIN, Molecule, write_fasta

LENGTHS = (1000, 4000, 16_000, 64_000, 250_000, 1_000_000)
ADDRESS_SPACE = 4 << 30
GROWTH = 4  # of the time, at least, from one length to the next
PARTNER_LETTERS, SHARED_LETTERS = 2000, 120
UNIT_LENGTHS = {"single": 1, "tandem": 7, "satellite": 171}
SATELLITE_DIVERGENCE = 0.03

SEARCHES = {
    "megablast": ("blastn -dust no", NUCLEOTIDE, NUCLEOTIDE),
    "blastn": ("blastn -task blastn -dust no", NUCLEOTIDE, NUCLEOTIDE),
    "blastp": ("blastp", PROTEIN, PROTEIN),
    "blastp-unadjusted": ("blastp -comp_based_stats 0", PROTEIN, PROTEIN),
    "blastx": ("blastx -seg no", NUCLEOTIDE, PROTEIN),
    "tblastn": ("tblastn -seg no", PROTEIN, NUCLEOTIDE),
    "tblastx": ("tblastx -seg no", NUCLEOTIDE, NUCLEOTIDE),
}
CODONS = dict(zip(GENETIC_CODES["1"], map("".join, product("TCAG", repeat=3)), strict=True)) | {"K": "AAA"}


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    code: int
    report: bytes

    def __str__(self) -> str:
        return f"{self.seconds:6.2f} s {self.megabytes:5.0f} MB {'stopped' if self.code else '':7}"


def repeat(kind: str, letters: str, length: int) -> str:
    """A single letter is the first of its alphabet, or K, whose gene is poly-A."""
    rng = random.Random(1)
    unit = "".join(rng.choices(letters, k=UNIT_LENGTHS[kind])) if kind != "single" else "K" if "K" in letters else "A"
    exact = (unit * (length // len(unit) + 1))[:length]
    if kind != "satellite":
        return exact
    return "".join(rng.choice(letters) if rng.random() < SATELLITE_DIVERGENCE else letter for letter in exact)


def sequence(kind: str, molecule: Molecule, is_translated: bool, length: int) -> str:
    """The repeat, or with a length of 0 its partner."""
    if is_translated and molecule == NUCLEOTIDE:
        return "".join(CODONS[residue] for residue in sequence(kind, PROTEIN, False, length // 3))
    if length:
        return repeat(kind, molecule.letters, length)
    flank = "".join(random.Random(2).choices(molecule.letters, k=PARTNER_LETTERS))
    return flank[::2] + repeat(kind, molecule.letters, SHARED_LETTERS) + flank[1::2]


def measure(command: list[str], folder: Path, seconds: int, release: str) -> Cost:
    """Through GNU time, since the peak memory of a child of this process would count the parent's."""

    def limit_resources() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (seconds, seconds))
        resource.setrlimit(resource.RLIMIT_AS, (ADDRESS_SPACE, ADDRESS_SPACE))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))

    timed, environment = ["time", "--format", "%U %S %M", *command], {**ncbi.OFFLINE, "CYBLAST_RELEASE": release}
    done = subprocess.run(timed, cwd=folder, env=environment, capture_output=True, preexec_fn=limit_resources)
    user, system, kilobytes = map(float, done.stderr.splitlines()[-1].split())
    return Cost(user + system, kilobytes / 1024, done.returncode, done.stdout)


def compare(search: str, kind: str, role: str, seconds: int, release: str) -> None:
    flags, *molecules = SEARCHES[search]
    command = [*flags.split(), "-query", "query.fa", "-subject", "subject.fa", "-outfmt", "6"]
    is_translated = search in ("blastx", "tblastn", "tblastx")
    with tempfile.TemporaryDirectory() as name:
        for length in LENGTHS:
            for side, molecule in zip(("query", "subject"), molecules, strict=True):
                letters = sequence(kind, molecule, is_translated, length if role in (side, "both") else 0)
                write_fasta(Path(name, f"{side}.fa"), [(side, letters)])
            theirs, ours = (measure([*start, *command], Path(name), seconds, release) for start in ([], ["cyblast"]))
            is_last = length == LENGTHS[-1] or GROWTH * max(theirs.seconds, ours.seconds) > seconds
            differs = not theirs.code and not ours.code and theirs.report != ours.report
            if is_last or differs:
                case = f"{search}/{kind}/{role}"
                print(f"{case:36} {length:9,}  BLAST+ {theirs}  cyblast {ours}", "DIFFERENT" * differs, flush=True)
                return


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", default=[""], help="parts of names such as tblastn/satellite/subject")
    parser.add_argument("--seconds", type=int, default=3, help="the limit on the CPU time of one command")
    arguments = parser.parse_args()
    release = ncbi.installed_release()
    for case in product(SEARCHES, UNIT_LENGTHS, ("query", "subject", "both")):
        if any(name in "/".join(case) for name in arguments.names):
            compare(*case, arguments.seconds, release)


if __name__ == "__main__":
    main()
