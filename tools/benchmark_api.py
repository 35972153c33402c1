#!/usr/bin/env python3
"""Measure the Python API: many small calls against starting BLAST+ for each, and large searches against the command.

    tools/benchmark_api.py DATA                 DATA is the folder that `tools/benchmark.py DATA --prepare` fills
    tools/benchmark_api.py DATA calls --calls 100

Figures are wall time. Exits with 1 if one misses its target.
"""

import argparse
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from Bio import SeqIO
from Bio.SeqRecord import SeqRecord

import ncbi
from benchmark import measure
from cases.common import ROOT
from cyblast.api import blastp

LEAST_SPEED_UP = 100.0  # of a call, over starting BLAST+
MOST_OVERHEAD = 1.10  # of a large search, over the command line

SEARCHES = {
    "proteins": ("blastp", "proteins100.fa", "uniprot"),
    "genes": ("blastn", "contigs.fa", "genomes"),
}
# What a user's script would do: start Python, search, and look at every HSP.
SCRIPT = """
import sys
from cyblast import api
with open(1, "w") as out:  # buffered, whatever PYTHONUNBUFFERED says
    for result in getattr(api, sys.argv[1])(*sys.argv[2:]):
        for hit in result.hits:
            names = f"{result.id}\\t{hit.id}"
            for hsp in hit.hsps:
                out.write(f"{names}\\t{hsp.score}\\n")
"""


def related_pairs() -> list[tuple[SeqRecord, SeqRecord]]:
    """Each example query with its best hit."""
    queries = list(SeqIO.parse(ROOT / "examples/queries.fa", "fasta"))  # type: ignore[no-untyped-call]
    results = blastp(queries, ROOT / "examples/proteins.fa")
    return [(query, result.hits[0].subject) for query, result in zip(queries, results, strict=True)]


def time_calls(count: int) -> bool:
    pairs, release = related_pairs(), ncbi.installed_release()
    started = time.perf_counter()
    ours = [
        next(blastp(query, subjects=subject, release=release)).hits[0].hsps[0].score
        for query, subject in islice(cycle(pairs), count)
    ]
    our_seconds = time.perf_counter() - started
    with tempfile.TemporaryDirectory() as folder:
        commands = []
        for number, pair in enumerate(pairs):
            query, subject = (Path(folder, f"{role}{number}.fa") for role in "qs")
            query.write_text(pair[0].format("fasta"))
            subject.write_text(pair[1].format("fasta"))
            commands.append(["blastp", "-query", str(query), "-subject", str(subject), "-outfmt", "6 score"])
        started = time.perf_counter()
        theirs = [
            int(subprocess.run(command, env=ncbi.OFFLINE, capture_output=True, check=True).stdout.split()[0])
            for command in islice(cycle(commands), count)
        ]
        their_seconds = time.perf_counter() - started
    speed_up = their_seconds / our_seconds
    figures = f"{count} pairs: BLAST+ {their_seconds:.2f} s, API {our_seconds:.3f} s, {speed_up:.0f}x"
    return report("calls", figures, f"at least {LEAST_SPEED_UP:.0f}x", speed_up >= LEAST_SPEED_UP, ours == theirs)


def time_search(name: str, data: Path, repeat: int) -> bool:
    program, queries, database = SEARCHES[name]
    commands = (
        shlex.split(f"cyblast {program} -query {queries} -db {database} -outfmt '6 qseqid sseqid score'"),
        [sys.executable, "-c", SCRIPT, program, queries, database],
    )
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "command"), Path(folder, "api")
        turns = [
            [measure(command, data, "", output).wall_seconds for command, output in zip(commands, outputs, strict=True)]
            for _ in range(repeat)
        ]
        by_command, by_api = ([line.split("\t")[-1] for line in path.read_text().splitlines()] for path in outputs)
    command_seconds, api_seconds = map(statistics.median, zip(*turns, strict=True))
    ratio = api_seconds / command_seconds
    figures = f"{len(by_api):,} HSPs: command {command_seconds:.2f} s, API {api_seconds:.2f} s, {ratio:.2f}x"
    return report(name, figures, f"at most {MOST_OVERHEAD:.2f}x", ratio <= MOST_OVERHEAD, by_command == by_api)


def report(name: str, figures: str, target: str, is_fast: bool, is_same: bool) -> bool:
    verdict = "met" if is_fast else "MISSED"
    print(f"{name:9} {figures}; target {target} {verdict}; scores {'agree' if is_same else 'DIFFER'}", flush=True)
    return is_fast and is_same


def main() -> int:
    names = ["calls", *SEARCHES]
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="the folder in which the large searches run")
    parser.add_argument("cases", nargs="*", help=f"of {', '.join(names)}; default: all")
    parser.add_argument("--calls", type=int, default=1000, help="how many pairs to search (default: 1000)")
    parser.add_argument("--repeat", type=int, default=3, help="how often to run each large search (default: 3)")
    arguments = parser.parse_intermixed_args()
    if unknown := set(arguments.cases) - set(names):
        parser.error(f"no such case: {', '.join(sorted(unknown))}")
    if min(arguments.calls, arguments.repeat) < 1:
        parser.error("--calls and --repeat must be at least 1")
    met = [
        time_calls(arguments.calls) if name == "calls" else time_search(name, arguments.data, arguments.repeat)
        for name in arguments.cases or names
    ]
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
