#!/usr/bin/env python3
"""Measure cyblast beside NCBI BLAST+ and others, and print Markdown tables.

    tools/benchmark.py DATA --prepare                 fetch the data into DATA, and run the suite `speed`
    tools/benchmark.py DATA --repeat 5 one-query      one of its cases; each figure is the median of five runs
    tools/benchmark.py DATA threads reads rrna-xml    another suite, or some of its cases
    tools/benchmark.py DATA --command "blastp -query mine.fa -db mine -outfmt 6"

Exits with 1 if outputs differ or a figure misses its target.
"""

import argparse
import shutil
import subprocess
import sys
from importlib import import_module
from pathlib import Path

import ncbi
from benchmarks import SUITES, speed
from benchmarks.measure import Bench


def parse_arguments() -> argparse.Namespace:
    listing = "".join(f"\n  {name:16}{summary}" for name, summary in SUITES.items())
    parser = argparse.ArgumentParser(
        description=__doc__, epilog=f"suites:{listing}", formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("data", type=Path, help="the folder in which the commands run")
    parser.add_argument("names", nargs="*", help="a suite (default: speed), and then cases of it (default: all)")
    parser.add_argument("--command", help="a BLAST+ command to measure in place of the built-in cases")
    parser.add_argument("--prepare", action="store_true", help="first make whatever data the suite lacks")
    parser.add_argument("--repeat", type=int, default=1, help="how often to run each program (default: 1)")
    arguments = parser.parse_intermixed_args()
    arguments.suite = arguments.names.pop(0) if arguments.names and arguments.names[0] in SUITES else "speed"
    arguments.module = import_module(f"benchmarks.{arguments.suite.replace('-', '_')}")
    if unknown := [name for name in arguments.names if name not in arguments.module.CASES]:
        parser.error(f"{arguments.suite} has no case {unknown[0]}, but {', '.join(arguments.module.CASES)}")
    if arguments.repeat < 1:
        parser.error("--repeat must be at least 1")
    if not (arguments.prepare or arguments.data.is_dir()):
        parser.error(f"{arguments.data} is not a folder; --prepare makes it")
    if not shutil.which("cyblast"):
        parser.error("cyblast is not on PATH")
    return arguments


def prepare(data: Path, suite: str) -> None:
    """In another process, since the peak memory of this one would count towards that of its children."""
    command = [sys.executable, "-m", "benchmarks.prepare", str(data.resolve()), suite]
    subprocess.run(command, cwd=Path(__file__).parent, check=True)


def main() -> int:
    arguments = parse_arguments()
    bench = Bench(arguments.data, ncbi.installed_release(), arguments.repeat)
    if arguments.prepare:
        prepare(arguments.data, arguments.suite)
    print(f"BLAST+ {bench.release}, and cyblast behaving as that release; the median of {bench.repeat}\n")
    if arguments.command:
        return 0 if speed.run_cases(bench, {"command": speed.Case(arguments.command)}) else 1
    return 0 if arguments.module.run(bench, arguments.names or list(arguments.module.CASES)) else 1


if __name__ == "__main__":
    sys.exit(main())
