"""How finely searches divide: a model of 32 cores that needs only one.

A search is cut as for 32 threads. Its pieces are done one after another, and each is booked, at its processor time, to
the core that would be free first. Whatever is not a piece is serial.
The model gives no credit for overlapping batches, and knows nothing of the GIL within pieces or of memory bandwidth.
"""

import contextlib
import heapq
import os
import shlex
from time import thread_time
from unittest import mock

from benchmarks import start_up, threads
from benchmarks.measure import Bench
from benchmarks.table import Table
from cyblast.apps.main import main
from cyblast.core.division.work import Job, Watcher

CORES = 32
CASES = {**threads.CASES, "ten-proteins": "blastp -query proteins10.fa -db sprot -outfmt 6"}


class ModelPool:
    def __init__(self) -> None:
        self.in_pieces = self.elapsed = 0.0  # seconds: in all, and on the model's clock

    def post(self, job: Job) -> None:
        cores = [0.0] * CORES
        for step in job.steps:
            started = thread_time()
            job.do(step)
            heapq.heapreplace(cores, cores[0] + thread_time() - started)
        if not job.is_urgent:  # a task is serial, but for the jobs that it posts
            self.in_pieces += sum(cores)
            self.elapsed += max(cores)
        job.ended.set()

    def wait(self, job: Job, watcher: Watcher) -> None:
        if job.error:
            raise job.error

    def stop(self) -> None:
        pass


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "CPU, s>", "Outside pieces>", f"Modelled speed-up on {CORES} cores>")
    for tiny in ("blastp-pairwise", "blastn-database", "blastx-database"):  # start-up is left out
        search(bench, f"{start_up.CASES[tiny]} -num_threads {CORES} -out {os.devnull}", ModelPool())
    for name in names:
        pool, started = ModelPool(), thread_time()
        search(bench, f"{CASES[name]} -num_threads {CORES} -out {os.devnull}", pool)
        total = thread_time() - started
        serial = total - pool.in_pieces
        table.row(f"`{name}`", f"{total:.2f}", f"{serial / total:.1%}", f"{total / (serial + pool.elapsed):.1f}")
    return table.is_met


def search(bench: Bench, line: str, pool: ModelPool) -> None:
    with contextlib.ExitStack() as stack:
        stack.callback(os.chdir, os.getcwd())
        os.chdir(bench.data)
        stack.enter_context(mock.patch("cyblast.api.thread_pool.ThreadPool", return_value=pool))
        stack.enter_context(mock.patch("os.sched_getaffinity", return_value=range(CORES), create=True))
        if main(shlex.split(line)):
            raise SystemExit(f"This failed in {bench.data}: cyblast {line}")
