"""The wall time of many small calls beside starting BLAST+ for each, and of large searches beside the command."""

import subprocess
import sys
import tempfile
import time
from itertools import cycle, islice
from pathlib import Path

from Bio import SeqIO
from Bio.SeqRecord import SeqRecord

import ncbi
from benchmarks.measure import Bench, cyblast, median
from benchmarks.table import Table
from cases.common import ROOT
from cyblast.api import blastp

CALLS = 1000
LEAST_SPEED_UP = 100.0  # of a call, over starting BLAST+
MOST_OVERHEAD = 1.10  # of a large search, over the command line

SEARCHES = {
    "proteins": ("blastp", "proteins100.fa", "uniprot"),
    "genes": ("blastn", "contigs.fa", "genomes"),
}
CASES = ["calls", *SEARCHES]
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


def time_calls(bench: Bench, table: Table) -> None:
    pairs = related_pairs()
    started = time.perf_counter()
    ours = [
        next(blastp(query, subjects=subject, release=bench.release)).hits[0].hsps[0].score
        for query, subject in islice(cycle(pairs), CALLS)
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
            for command in islice(cycle(commands), CALLS)
        ]
        their_seconds = time.perf_counter() - started
    ratio = our_seconds / their_seconds
    table.row(
        f"{CALLS:,} calls of one protein against one",
        *(f"{our_seconds:.2f}", "Starting BLAST+ for each", f"{their_seconds:.2f}", f"{ratio:.3f}"),
        table.target(f"at most {1 / LEAST_SPEED_UP}", ratio <= 1 / LEAST_SPEED_UP),
        table.output(ours == theirs),
    )


def time_search(bench: Bench, name: str, table: Table) -> None:
    program, queries, database = SEARCHES[name]
    commands = (
        cyblast(f"{program} -query {queries} -db {database} -outfmt '6 qseqid sseqid score'"),
        [sys.executable, "-c", SCRIPT, program, queries, database],
    )
    with tempfile.TemporaryDirectory() as folder:
        outputs = Path(folder, "command"), Path(folder, "api")
        turns = [list(map(bench.once, commands, outputs)) for _ in range(bench.repeat)]
        by_command, by_api = ([line.split("\t")[-1] for line in path.read_text().splitlines()] for path in outputs)
    command, api = (median(costs).wall for costs in zip(*turns, strict=True))
    table.row(
        f"`{queries}` against `{database}`, visiting {len(by_api):,} HSPs",
        *(f"{api:.2f}", f"`cyblast {program}`", f"{command:.2f}", f"{api / command:.2f}"),
        table.target(f"at most {MOST_OVERHEAD}", api <= MOST_OVERHEAD * command),
        table.output(by_command == by_api),
    )


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Work", "Python, s>", "Compared with", "Seconds>", "Ratio>", "Target>", "Scores")
    for name in names:
        if name == "calls":
            time_calls(bench, table)
        else:
            time_search(bench, name, table)
    return table.is_met
