#!/usr/bin/env python3
"""Check that the databases which cyblast makes of some FASTA files are as good as those of BLAST+.

    tools/compare_databases.py prot proteins.fa
    tools/compare_databases.py nucl genomes.fa genes.fa --flags="-hash_index -max_file_sz 5MB"

Each file is built by both programs in formats 4 and 5, with and without -parse_seqids. The check fails unless
  - BLAST+'s searches and blastdbcmd print the same from both databases, and
  - cyblast's blastdbcmd prints the same from our database as BLAST+'s does from its own.
The table gives the time and peak memory of each build, and names the files that are not identical byte for byte.
"""

import argparse
import itertools
import os
import re
import shlex
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

import ncbi
from benchmarks.measure import MAXRSS_PER_MEGABYTE

DATES = re.compile(rb"\w{3} \d+, \d{4} +\d+:\d\d [AP]M")
DATED_OR_LMDB = ("in", "al", "aa", "db", "tf")  # endings of files that differ from one build to the next
QUERY_COUNT = 5
QUERY_LENGTH = 300
LOOKUP_COUNT = 50
FIELDS = "%o|%a|%i|%g|%T|%l|%h|%t"


class Cost(NamedTuple):
    wall: float  # seconds
    cpu: float
    memory: float  # MB

    def __str__(self) -> str:
        return f"{self.wall:6.2f} {self.cpu:6.2f} {self.memory:6.0f}"


class Side(NamedTuple):
    """One program's folder, in which its database is called db."""

    folder: Path
    prefix: tuple[str, ...]

    def build(self, flags: Sequence[str]) -> Cost | None:
        """None if the program refuses."""
        self.folder.mkdir()
        command, start = [*self.prefix, "makeblastdb", "-out", "db", *flags], time.perf_counter()
        process = subprocess.Popen(command, cwd=self.folder, env=ncbi.OFFLINE, stdout=subprocess.DEVNULL)
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode = os.waitstatus_to_exitcode(status)
        cost = Cost(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / MAXRSS_PER_MEGABYTE)
        return None if process.returncode else cost

    def output(self, *command: str) -> bytes:
        """What a command that must succeed prints of the database, without its date and folder."""
        done = subprocess.run([*command, "-db", "db"], cwd=self.folder, env=ncbi.OFFLINE, capture_output=True)
        if done.returncode:
            raise ChildProcessError(f"{shlex.join(command)} failed in {self.folder.name}: {done.stderr.decode()}")
        return DATES.sub(b"DATE", done.stdout).replace(bytes(self.folder), b"")


def write_samples(theirs: Side, queries: Path, ids: Path) -> None:
    """Queries and ids from all over the database."""
    accessions = theirs.output("blastdbcmd", "-entry", "all", "-outfmt", "%a").splitlines()
    ids.write_bytes(b"\n".join([*spread(accessions, LOOKUP_COUNT), b""]))
    letters = theirs.output("blastdbcmd", "-entry", "all", "-outfmt", "%s", "-range", f"1-{QUERY_LENGTH}").split()
    queries.write_bytes(b"".join(b">q%d\n%b\n" % item for item in enumerate(spread(letters, QUERY_COUNT))))


def spread(items: Sequence[bytes], count: int) -> Sequence[bytes]:
    return items[:: -(-len(items) // count)]


def differences(theirs: Side, ours: Side, dbtype: str, is_parsed: bool) -> Iterator[str]:
    queries, ids = theirs.folder.with_name("queries.fa"), theirs.folder.with_name("ids")
    write_samples(theirs, queries, ids)
    readings = [("-info",), ("-entry", "all"), ("-entry", "all", "-outfmt", FIELDS)]
    if is_parsed:
        readings.append(("-entry_batch", str(ids), "-outfmt", FIELDS))
    for flags in readings:
        expected = theirs.output("blastdbcmd", *flags)
        for reader in (theirs, ours):
            if ours.output(*reader.prefix, "blastdbcmd", *flags) != expected:
                yield shlex.join((*reader.prefix, "blastdbcmd", *flags))
    search = ("blastp" if dbtype == "prot" else "blastn", "-query", str(queries))
    for flags in (("-outfmt", "0"), ("-outfmt", "6 std sallseqid staxids stitle sseq")):
        if ours.output(*search, *flags) != theirs.output(*search, *flags):
            yield shlex.join((*search, *flags))


def unequal_files(theirs: Side, ours: Side) -> list[str]:
    names = {path.name for side in (theirs, ours) for path in side.folder.iterdir()}
    pairs = ((theirs.folder / name, ours.folder / name) for name in sorted(names))
    return [
        first.name
        for first, second in pairs
        if not (first.exists() and second.exists())
        or (not first.name.endswith(DATED_OR_LMDB) and first.read_bytes() != second.read_bytes())
    ]


def compare(release: str, fasta: Path, dbtype: str, flags: Sequence[str], builds_only: bool) -> bool:
    """Print a row of the table, and return whether all agrees."""
    ncbi.OFFLINE["CYBLAST_RELEASE"] = release
    with tempfile.TemporaryDirectory() as scratch:
        theirs, ours = Side(Path(scratch, "ncbi").resolve(), ()), Side(Path(scratch, "ours").resolve(), ("cyblast",))
        arguments = ["-dbtype", dbtype, "-in", f'"{fasta.resolve()}"', "-title", fasta.name, *flags]
        costs = [side.build(arguments) for side in (theirs, ours)]
        faults, remark = [], ""
        if not all(costs):
            faults, remark = ["makeblastdb"] * (not costs[1]), "nothing to compare"
        else:
            remark = " ".join(unequal_files(theirs, ours))
            try:
                faults = [] if builds_only else list(differences(theirs, ours, dbtype, "-parse_seqids" in flags))
            except ChildProcessError as error:
                faults = [str(error)]
    shown = " | ".join(f"{cost or 'refused'!s:>20}" for cost in costs)
    print(f"{shown} | {'FAIL' if faults else 'ok':4} | {fasta.name} {' '.join(flags)}{remark and f' ({remark})'}")
    for fault in faults:
        print(f"    differs: {fault}")
    return not faults


def apart(*arguments: Any) -> bool:
    """Compare in a new process, since a child's peak memory counts that of its parent too."""
    sys.stdout.flush()
    with ProcessPoolExecutor(1) as pool:
        return pool.submit(compare, *arguments).result()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("dbtype", choices=("prot", "nucl"))
    parser.add_argument("files", type=Path, nargs="+")
    parser.add_argument("--flags", type=shlex.split, default=[], help="more flags for both; give paths in full")
    parser.add_argument("--builds-only", action="store_true", help="measure and compare the files, but read neither")
    options = parser.parse_args()
    release = ncbi.installed_release()
    print(f"{'BLAST+':>20} | {'cyblast':>20} |\n{'wall s  CPU s     MB':>20} | {'wall s  CPU s     MB':>20} |")
    verdicts = [
        apart(
            release, fasta, options.dbtype, ["-blastdb_version", version, *parsing, *options.flags], options.builds_only
        )
        for fasta, version, parsing in itertools.product(options.files, "45", ([], ["-parse_seqids"]))
    ]
    sys.exit(not all(verdicts))


if __name__ == "__main__":
    main()
