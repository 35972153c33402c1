#!/usr/bin/env python3
"""Run cyblast beside NCBI BLAST+, and compare their time, memory and output.

    tools/benchmark.py DATA --prepare                 fetch the data into DATA, and run the built-in cases
    tools/benchmark.py DATA --repeat 5 one-query      one case; each figure is the median of five runs
    tools/benchmark.py DATA --command "blastp -query mine.fa -db mine -outfmt 6"

Exits with 1 if outputs differ, a speed-up is below its target, or cyblast needs more memory.
"""

import argparse
import os
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

import benchmark_data
import benchmark_profiles
import ncbi


class Case(NamedTuple):
    command: str
    target: float = 1.0  # the least speed-up in CPU time
    baseline: str = ""  # a case that is run first; the target is then a share of its speed-up


class Cost(NamedTuple):
    cpu_seconds: float
    wall_seconds: float
    peak_megabytes: float


CASES = {
    "one-query": Case("blastp -query protein.fa -db sprot -outfmt 6", 4.0),
    "ten-queries": Case("blastp -query proteins10.fa -db sprot -outfmt 6", 3.5),
    "small-database": Case("blastp -query proteins100.fa -db uniprot -outfmt 6", 3.5),
    "pairwise": Case("blastp -query proteins100.fa -db uniprot -outfmt 0", 0.8, "small-database"),
    "xml": Case("blastp -query proteins100.fa -db uniprot -outfmt 5", 0.8, "small-database"),
    "psiblast": Case("psiblast -query protein.fa -db sprot -num_iterations 3 -outfmt 6", 3.5),
    "megablast": Case("blastn -query contigs.fa -db genomes -outfmt 6", 2.0),
    "megablast-reads": Case("blastn -query reads20k.fa -db genomes -outfmt 6", 3.0),
    "megablast-rrna": Case("blastn -query rrna50.fa -db rrna -outfmt 6", 2.5),
    "blastn": Case("blastn -task blastn -query genes500.fa -db genomes -outfmt 6", 4.0),
    "dc-megablast": Case("blastn -task dc-megablast -query genes500.fa -db genomes -outfmt 6", 2.5),
    "blastn-short": Case("blastn -task blastn-short -query primers.fa -db genomes -evalue 10 -outfmt 6", 2.0),
    "blastx": Case("blastx -query region.fa -db uniprot -outfmt 6", 2.5),
    "tblastn": Case("tblastn -query proteins10.fa -db genomes -outfmt 6", 3.0),
    "tblastx": Case("tblastx -query region.fa -subject relative.fa -outfmt 6", 3.0),
    "tblastx-genomes": Case("tblastx -query genome300k.fa -subject relative.fa -outfmt 6", 10.0),
    "blastdbcmd": Case("blastdbcmd -db sprot -entry all"),
    **{name: Case(*case) for name, case in benchmark_profiles.CASES.items()},
}
MAXRSS_PER_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10
ROW = "{:16} {:>23} {:>23} {:>15} {:>10} {:>7}  {}"


def measure(command: list[str], data: Path, release: str, output: Path) -> Cost:
    environment = {**ncbi.OFFLINE, "CYBLAST_RELEASE": release}
    started = time.perf_counter()
    with output.open("wb") as report, subprocess.Popen(command, cwd=data, env=environment, stdout=report) as process:
        _, status, usage = os.wait4(process.pid, 0)
    wall_seconds = time.perf_counter() - started
    if status:
        sys.exit(f"This failed in {data}: {shlex.join(command)}")
    return Cost(usage.ru_utime + usage.ru_stime, wall_seconds, usage.ru_maxrss / MAXRSS_PER_MEGABYTE)


def compare(case: Case, data: Path, release: str, repeat: int) -> tuple[Cost, Cost, bool]:
    """The median costs of BLAST+ and of cyblast, which take turns so that both meet the same load."""
    command = shlex.split(case.command)
    theirs, ours, identical = [], [], True
    with tempfile.TemporaryDirectory() as folder:
        for _ in range(repeat):
            theirs.append(measure(ncbi.installed(command), data, release, Path(folder, "theirs")))
            ours.append(measure(["cyblast", *command], data, release, Path(folder, "ours")))
            identical &= Path(folder, "theirs").read_bytes() == Path(folder, "ours").read_bytes()
    return median(theirs), median(ours), identical


def median(costs: list[Cost]) -> Cost:
    return Cost(*map(statistics.median, zip(*costs, strict=True)))


def report(name: str, case: Case, theirs: Cost, ours: Cost, identical: bool) -> bool:
    """Print one row, and return whether the case meets its targets."""
    fast = theirs.cpu_seconds >= case.target * ours.cpu_seconds
    met = identical and fast and ours.peak_megabytes <= theirs.peak_megabytes
    cells = (
        ratio(theirs.cpu_seconds, ours.cpu_seconds),
        ratio(theirs.wall_seconds, ours.wall_seconds),
        f"{theirs.peak_megabytes:.0f} / {ours.peak_megabytes:.0f}",
        "identical" if identical else "DIFFERENT",
        f"{case.target:.1f}x",
        "met" if met else "MISSED",
    )
    print(ROW.format(name, *cells), flush=True)
    return met


def ratio(theirs: float, ours: float) -> str:
    return f"{theirs:.2f} / {ours:.2f} = {theirs / ours:.2f}x"


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder in which the commands run")
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(CASES)}; default: all")
    parser.add_argument("--command", help="a BLAST+ command to measure in place of the built-in cases")
    parser.add_argument("--prepare", action="store_true", help="first fetch the data with apt-get, and format it")
    parser.add_argument("--repeat", type=int, default=1, help="how often to run each program (default: 1)")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.cases) - CASES.keys():
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    if not (arguments.prepare or arguments.data.is_dir()):
        parser.error(f"{arguments.data} is not a folder; --prepare makes it")
    if not shutil.which("cyblast"):
        parser.error("cyblast is not on PATH")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    release = ncbi.installed_release()
    if arguments.prepare:
        benchmark_data.prepare(arguments.data)
        benchmark_profiles.prepare(arguments.data)
    names = (name for chosen in arguments.cases or CASES for name in (CASES[chosen].baseline, chosen) if name)
    cases = {name: CASES[name] for name in names}
    if arguments.command:
        cases = {"command": Case(arguments.command)}
    print(f"BLAST+ {release} / cyblast, median of {arguments.repeat}")
    print(ROW.format("case", "CPU seconds", "wall seconds", "peak MiB", "output", "target", "").rstrip())
    speed_ups, met = {"": 1.0}, []
    for name, case in cases.items():
        theirs, ours, identical = compare(case, arguments.data, release, arguments.repeat)
        speed_ups[name] = theirs.cpu_seconds / ours.cpu_seconds
        met.append(report(name, case._replace(target=case.target * speed_ups[case.baseline]), theirs, ours, identical))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
