#!/usr/bin/env python3
"""Make each program run out of memory in many places, and check that it gives exit code 4 or its whole answer.

    tools/check_out_of_memory.py                      every command, on one and on three threads
    tools/check_out_of_memory.py blastp --by new      one command, in one of the two ways

By `limit`, the address space is capped, a little higher in each run. By `new`, one C++ allocation fails, at a later
place in each run. Each run is a fork of this process. It needs Linux and a C++ compiler.
"""

import argparse
import ctypes
import functools
import gc
import os
import resource
import shlex
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from importlib import import_module
from itertools import count
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
OUT_OF_MEMORY = 4
NOTHING_FAILED = 99  # the exit code of a run that never came to the allocation that was to fail
PATIENCE = 60  # seconds, after which a run counts as hung
LIMIT_STEP, LIMIT_GROWTH = 1 << 18, 1.05  # the room under the limit grows by both from run to run
AMPLE_ROOM = 80 << 20  # for the stacks of threads, without which a search still succeeds

PROTEINS = "-query {examples}/queries.fa -subject {examples}/queries.fa"
NUCLEOTIDES = "-query {examples}/nucleotide-queries.fa -subject {examples}/nucleotide-queries.fa"
BLASTX = "blastx -query {examples}/gene-queries.fa -subject {examples}/queries.fa"
TBLASTN = "tblastn -query {examples}/queries.fa -subject {examples}/genes.fa"
PSIBLAST = "psiblast -query {inputs}/phi-query.fa -subject {examples}/proteins.fa"
PROFILES = "-db {inputs}/rps-profiles"
SEARCHES = {
    "blastp": f"blastp {PROTEINS} -seg yes -outfmt 6",
    "blastp-fast-culled": f"blastp {PROTEINS} -task blastp-fast -comp_based_stats 0 -culling_limit 1 -outfmt 5",
    "blastp-sw-tback": f"blastp {PROTEINS} -use_sw_tback -best_hit_overhang 0.1 -outfmt 15",
    "blastp-smith-waterman": f"blastp {PROTEINS} -smith_waterman -outfmt 4",
    "megablast": f"blastn {NUCLEOTIDES} -outfmt 17",
    "blastn": f"blastn {NUCLEOTIDES} -task blastn -subject_besthit",
    "dc-megablast": f"blastn {NUCLEOTIDES} -task dc-megablast -outfmt 11",
    "blastx": f"{BLASTX} -outfmt '7 std btop qseq stitle qcovs'",
    "blastx-frame-shifts": f"{BLASTX} -frame_shift_penalty 15 -comp_based_stats 0",
    "tblastn": f"{TBLASTN} -outfmt 6",
    "tblastx": "tblastx -query {examples}/gene-queries.fa -subject {examples}/gene-queries.fa -evalue 1e-5 -outfmt 6",
    "psiblast": f"{PSIBLAST} -num_iterations 2 -comp_based_stats 1",
    "phiblast": f"{PSIBLAST} -phi_pattern {{inputs}}/phi-range.pattern",
    "rpsblast": f"rpsblast -query {{inputs}}/rps-queries.fa {PROFILES} -comp_based_stats 0 -outfmt 6",
    "rpstblastn": f"rpstblastn -query {{examples}}/gene-queries.fa {PROFILES} -outfmt 6",
}
OTHER_COMMANDS = {
    "makeblastdb": "makeblastdb -in {examples}/genes.fa -dbtype nucl -parse_seqids -out made -logfile made.log",
    "blastdbcmd": "blastdbcmd -db {stored} -entry all",
}
PLACES = {
    "examples": ROOT / "examples",
    "inputs": ROOT / "tests/expected/inputs",
    "stored": ROOT / "tests/expected/inputs/rps-profiles",
}


class Outcome(NamedTuple):
    code: int  # negative after a signal
    report: bytes
    messages: bytes


def load_failing_new(folder: str) -> ctypes.CDLL:
    """Modules that are imported afterwards allocate through it."""
    library = f"{folder}/failing_new.so"
    source = ROOT / "tools/failing_new.cpp"
    subprocess.run(["c++", "-std=c++17", "-shared", "-fPIC", source, "-o", library], check=True)
    return ctypes.CDLL(library, ctypes.RTLD_GLOBAL)


def run_command(words: list[str]) -> int:
    from cyblast.apps.main import main

    return main(words)


def in_fork(run: Callable[[], int]) -> Outcome:
    with tempfile.TemporaryFile() as report, tempfile.TemporaryFile() as messages:
        if not (child := os.fork()):
            code = 1
            try:
                os.dup2(report.fileno(), 1)
                os.dup2(messages.fileno(), 2)
                signal.alarm(PATIENCE)
                code = run()
                sys.stdout.flush()
            except BaseException:
                sys.excepthook(*sys.exc_info())
            finally:
                os._exit(code)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        report.seek(0)
        messages.seek(0)
        return Outcome(code, report.read(), messages.read())


def under_limits(words: list[str], threads: int) -> Iterator[tuple[str, Outcome]]:
    """From no room at all, until there is enough."""

    def run(room: int) -> int:
        size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + room
        resource.setrlimit(resource.RLIMIT_AS, (size, size))
        return run_command(words)

    room = 0
    while room < 1 << 30:
        outcome = in_fork(functools.partial(run, room))
        yield f"with {room >> 10} kB of room", outcome
        if outcome.code == 0 and (threads == 1 or room > AMPLE_ROOM):
            return
        room = int(room * LIMIT_GROWTH) + LIMIT_STEP


def with_failing_new(words: list[str], library: ctypes.CDLL) -> Iterator[tuple[str, Outcome]]:
    def run(place: int) -> int:
        library.fail_at_place(place)
        code = run_command(words)
        return code if library.has_failed() else NOTHING_FAILED

    for place in count(1):
        outcome = in_fork(functools.partial(run, place))
        if outcome.code == NOTHING_FAILED:
            return
        yield f"at place {place}", outcome


def import_for(words: list[str]) -> None:
    """Saves each fork the imports of a command, but leaves it all else to do."""
    saved = os.dup(1)
    with tempfile.TemporaryFile() as report:
        os.dup2(report.fileno(), 1)
        run_command(words)
        sys.stdout.flush()
        os.dup2(saved, 1)
    os.close(saved)
    for each in gc.get_objects():
        if isinstance(each, functools._lru_cache_wrapper):
            each.cache_clear()


def verdict(outcome: Outcome, whole: Outcome) -> str:
    if outcome == whole:
        return "whole"
    return "refused" if outcome.code == OUT_OF_MEMORY and b"Traceback" not in outcome.messages else "WRONG"


def check(name: str, words: list[str], runs: Iterator[tuple[str, Outcome]]) -> bool:
    whole = in_fork(functools.partial(run_command, words))
    verdicts: Counter[str] = Counter()
    for circumstance, outcome in runs if whole.code == 0 else [("with ample memory", whole._replace(report=b"?"))]:
        verdicts[found := verdict(outcome, whole)] += 1
        if found == "WRONG":
            print(f"  {name} {circumstance}: exit code {outcome.code}, {outcome.messages[:300]!r}")
    print(f"{name}:", ", ".join(f"{number} {found}" for found, number in verdicts.items()), flush=True)
    return verdicts["refused"] > 0 and not verdicts["WRONG"]


def commands(names: list[str], thread_counts: list[int]) -> Iterator[tuple[str, list[str], int]]:
    for name, command in (SEARCHES | OTHER_COMMANDS).items():
        if name in names or not names:
            words = [word.format(**PLACES) for word in shlex.split(command)]
            for threads in thread_counts if name in SEARCHES else [1]:
                yield name, words, threads


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help=f"default: all of {', '.join(SEARCHES | OTHER_COMMANDS)}")
    parser.add_argument("--by", nargs="+", choices=("limit", "new"), default=["limit", "new"])
    parser.add_argument("--threads", nargs="+", type=int, default=[1, 3])
    arguments = parser.parse_args()
    passed = []
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        library = load_failing_new(folder)
        import_module("cyblast.apps.dispatch")  # until then there is only Python to report a failure
        for way in [way for way in ("limit", "new") if way in arguments.by]:  # limits first, to meet the imports too
            for name, words, threads in commands(arguments.names, arguments.threads):
                threaded = [*words, "-num_threads", str(threads)] if threads > 1 else words
                if way == "new":
                    import_for(words)
                runs = under_limits(threaded, threads) if way == "limit" else with_failing_new(threaded, library)
                passed.append(check(f"{name} on {threads} by {way}", threaded, runs))
    return 0 if passed and all(passed) else 1


if __name__ == "__main__":
    sys.exit(main())
