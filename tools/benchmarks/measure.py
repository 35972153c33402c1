"""Running a program, and what it cost."""

import hashlib
import os
import re
import shlex
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import IO, NamedTuple

import ncbi

MAXRSS_PER_MEGABYTE = 2**20 if sys.platform == "darwin" else 2**10
HEAP_INTERVAL = 0.01  # seconds between two looks


class Cost(NamedTuple):
    cpu: float  # seconds
    wall: float
    peak: float  # resident MiB, with the mapped pages of the database
    heap: float  # the most resident MiB that no file backs; 0 unless it was watched
    outputs: frozenset[str]  # the checksums of what was printed, which should be one


class Bench(NamedTuple):
    data: Path  # the folder in which commands run
    release: str  # that of BLAST+, as which cyblast behaves
    repeat: int = 1

    def once(self, command: Sequence[str], output: Path | None = None, watches_heap: bool = False) -> Cost:
        environment = {**ncbi.OFFLINE, "CYBLAST_RELEASE": self.release}
        environment.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed cyblast is compiled once, and not at each start
        with output.open("w+b") if output else tempfile.TemporaryFile() as report:
            started = time.perf_counter()
            with subprocess.Popen(command, cwd=self.data, env=environment, stdout=report) as process:
                heap = _most_heap(process.pid) if watches_heap else 0.0
                _, status, usage = os.wait4(process.pid, 0)
            wall = time.perf_counter() - started
            if status:
                sys.exit(f"This failed in {self.data}: {shlex.join(command)}")
            cpu, peak = usage.ru_utime + usage.ru_stime, usage.ru_maxrss / MAXRSS_PER_MEGABYTE
            return Cost(cpu, wall, peak, heap, frozenset([_checksum(report)]))

    def in_turn(self, *commands: Sequence[str], watches_heap: bool = False) -> list[Cost]:
        """The median cost of each command. They take turns, so that all meet the same load."""
        turns = [[self.once(command, None, watches_heap) for command in commands] for _ in range(self.repeat)]
        return [median(costs) for costs in zip(*turns, strict=True)]

    def beside_blast(self, line: str, watches_heap: bool = False) -> list[Cost]:
        """The costs of BLAST+ and of cyblast."""
        return self.in_turn(blast_plus(line), cyblast(line), watches_heap=watches_heap)


def cyblast(line: str) -> list[str]:
    return ["cyblast", *shlex.split(line)]


def blast_plus(line: str) -> list[str]:
    return ncbi.installed(shlex.split(line))


def median(costs: Sequence[Cost]) -> Cost:
    cpu, wall, peak, heap = (statistics.median(figures) for figures in zip(*(cost[:4] for cost in costs), strict=True))
    return Cost(cpu, wall, peak, heap, frozenset().union(*(cost.outputs for cost in costs)))


def have_same_output(*costs: Cost) -> bool:
    return len(frozenset().union(*(cost.outputs for cost in costs))) == 1


def _checksum(report: IO[bytes]) -> str:
    """Without SAM's record of the command line."""
    report.seek(0)
    digest = hashlib.sha1()
    if report.read(3) == b"@HD":
        while (line := report.readline()) and not line.startswith(b"@PG"):
            digest.update(line)
    else:
        report.seek(0)
    while block := report.read(1 << 20):
        digest.update(block)
    return digest.hexdigest()


def _most_heap(pid: int) -> float:
    """Watch a process until it ends. This needs Linux."""
    most = 0
    while found := re.search(r"RssAnon:\s+(\d+)", Path(f"/proc/{pid}/status").read_text()):
        most = max(most, int(found[1]))
        time.sleep(HEAP_INTERVAL)
    return most / 1024
