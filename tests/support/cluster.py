"""A real Dask scheduler and its workers, as processes that listen only on loopback."""

import json
import os
import signal
import subprocess
import sys
import time

from distributed import Client, WorkerPlugin

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
PATIENCE = 60  # seconds


class Cluster:
    """It starts with one worker, which has two threads."""

    def __init__(self, folder):
        self._folder, self._processes = folder, []
        self._file = folder / "scheduler.json"

    def __enter__(self):
        try:
            self._start("dask_scheduler", "--port", "0")
            self.add_worker("--nthreads", "2")
            self.address = wait_for(self._written_address)
            self.client = Client(self.address, set_as_default=False)
            self.client.wait_for_workers(1, PATIENCE)
        except BaseException:
            self._stop()
            raise
        return self

    def __exit__(self, *_):
        self.client.close()
        self._stop()

    def add_worker(self, *flags):
        return self._start("dask_worker", "--no-nanny", "--memory-limit", "0", "--local-directory", ".", *flags)

    def add_doomed_worker(self):
        """It is killed as it starts on its second portion of a search, and takes all that it holds with it."""
        worker = self.add_worker("--nthreads", "1", "--preload", __file__)
        self.client.wait_for_workers(2, PATIENCE)
        return worker

    def _start(self, program, *flags):
        command = [sys.executable, "-m", f"distributed.cli.{program}", "--scheduler-file", self._file, *LOOPBACK]
        with open(self._folder / "log", "a") as log:
            self._processes.append(subprocess.Popen([*command, *flags], cwd=self._folder, stdout=log, stderr=log))
        return self._processes[-1]

    def _written_address(self):
        try:
            return json.loads(self._file.read_text())["address"]
        except (OSError, ValueError):
            return None

    def _stop(self):
        for process in self._processes:
            process.kill()
            process.wait()


def wait_for(condition):
    deadline = time.monotonic() + PATIENCE
    while not (value := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return value


class Doom(WorkerPlugin):
    portions = 0

    def transition(self, key, start, finish, **_):
        self.portions += finish == "executing" and key.startswith("find")
        if self.portions == 2:
            os.kill(os.getpid(), signal.SIGKILL)


async def dask_setup(worker):
    """Dask calls this in a worker that preloads this file."""
    await worker.plugin_add(Doom(), name="doom")
