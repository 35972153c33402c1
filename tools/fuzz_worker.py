"""The process in which tools/fuzz.py runs one target: `fuzz_worker.py MODULE TARGET FINDINGS LIBFUZZER_FLAG...`."""

import gc
import os
import random
import re
import sys
import time
import traceback
from collections import Counter
from contextlib import suppress
from pathlib import Path
from typing import Any

from cyblast.api.errors import BlastError
from fuzz_targets import USUAL_RUNS, Target, load_target

SLOWEST = 2.0  # seconds of CPU for one input
SLOWEST_SAMPLE = 0.015  # since its mutants would be as slow
SAMPLES = 30
COMMON = 300  # inputs that took a branch; libFuzzer stops favouring it at 255
_BOUNDS = [2**bits + step for bits in (0, 7, 8, 15, 16, 31, 32, 63, 64) for step in (-1, 0)]
EXTREMES = [
    *(b"%d" % (sign * bound) for bound in _BOUNDS for sign in (1, -1)),
    *b"2 3 -2 100 -100 1000 -1000 300 -300 0.5 1e-300 1e300 1e999 NaN".split(),
    b"9" * 5000,  # more digits than int() takes
]

_NUMBER = re.compile(rb"-?\d+(?:\.\d+)?")


class Harness:
    """Saves the first input for each place that fails, and goes on. Without a folder for them, a failure is raised."""

    def __init__(self, target: Target, findings: Path | None) -> None:
        self._target, self._findings = target, findings
        self.inputs = self.accepted = 0
        self.samples: list[bytes] = []  # of the accepted inputs: the first, which the seeds are among, and the latest

    def run(self, data: bytes) -> None:
        self.inputs += 1
        start, is_accepted = time.process_time(), False
        try:
            self._target.run(data)
            is_accepted = True
        except BlastError:
            pass
        except Exception as error:
            self._report(error, data)
        seconds = time.process_time() - start
        if seconds > SLOWEST:
            self._confirm_slowness(data, seconds)
        elif is_accepted and (len(self.samples) < SAMPLES or seconds < SLOWEST_SAMPLE):
            self.samples.append(data)
            del self.samples[SAMPLES:-SAMPLES]
        self.accepted += is_accepted

    def _confirm_slowness(self, data: bytes, seconds: float) -> None:
        """The first time may have gone on importing and instrumenting a module."""
        start = time.process_time()
        with suppress(Exception):  # it has been judged already
            self._target.run(data)
        if time.process_time() - start > SLOWEST:
            self._report(TimeoutError(f"one input took {seconds:.1f} s"), data)

    def _report(self, error: Exception, data: bytes) -> None:
        if self._findings is None:
            raise error
        places = [f"{Path(frame.filename).stem}-{frame.lineno}" for frame in traceback.extract_tb(error.__traceback__)]
        path = self._findings / "-".join([type(error).__name__, *places[-1:]])
        if not path.exists():
            path.write_bytes(data)
            print(f"\nFINDING {path.name}", file=sys.stderr)
            traceback.print_exception(error)


class PythonCoverage:
    """Gathers the branches of each input in a set, and tells atheris only of those that are still rare.

    Its own hook allocates at every branch, which under AddressSanitizer takes longer than the code that is traced.
    """

    def __init__(self, atheris: Any) -> None:
        self._taken: set[int] = set()
        self._common: set[int] = set()
        self._counts: Counter[int] = Counter()
        self._tell, atheris._trace_branch = atheris._trace_branch, self._taken.add

    def end_input(self) -> None:
        for branch in self._taken - self._common:
            self._tell(branch)
            self._counts[branch] += 1
            if self._counts[branch] == COMMON:
                self._common.add(branch)
        self._taken.clear()


def mutated_text(data: bytes, chance: random.Random) -> bytes:
    """With a number replaced by an extreme one, or with a line dropped or replaced by another.

    Changes of single bytes would seldom get past the syntax to the checks of what a file means.
    """
    position = chance.randrange(len(data) + 1)
    if chance.random() < 0.6 and (number := _NUMBER.search(data, position)):
        return data[: number.start()] + chance.choice(EXTREMES) + data[number.end() :]
    start, stop = _line_around(data, position)
    other = data[slice(*_line_around(data, chance.randrange(len(data) + 1)))]
    return data[:start] + chance.choice((b"", other, other + data[start:stop])) + data[stop:]


def _line_around(data: bytes, position: int) -> tuple[int, int]:
    return data.rfind(b"\n", 0, position) + 1, data.find(b"\n", position) + 1 or len(data)


def main(module: str, name: str, findings: str, *arguments: str) -> None:
    import atheris

    del os.environ["LD_PRELOAD"]  # or the program that names the frames of a crash would not start
    # The hook stays for good, since cyblast imports many modules only when an input needs them.
    atheris.import_hook.HookManager({"cyblast"}, set(), enable_loader_override=False, trace_dataflow=False).__enter__()
    target = load_target(module, name)
    harness, chance = Harness(target, Path(findings) if findings else None), random.Random(0)
    runs = next((int(argument.removeprefix("-runs=")) for argument in arguments if argument.startswith("-runs=")), 0)
    coverage: PythonCoverage | None = None

    def run(data: bytes) -> None:
        nonlocal coverage
        coverage = coverage or PythonCoverage(atheris)  # Fuzz() installs its hook just before the first input
        harness.run(data)
        coverage.end_input()
        if harness.inputs >= runs > 0:  # libFuzzer ends the process without returning
            print(f"accepted: {harness.accepted}", file=sys.stderr)

    # Refused inputs soon fill the corpus. So a target that gets few inputs has most made gently from accepted ones.
    share_of_samples, share_of_text = (0.02, 0.2) if target.runs >= USUAL_RUNS else (0.8, 0.5)

    def mutate(data: bytes, longest: int, seed: int) -> bytes:
        if harness.samples and chance.random() < share_of_samples:
            data = chance.choice(harness.samples)
        is_textual = target.is_text and chance.random() < share_of_text
        mutant: bytes = mutated_text(data, chance) if is_textual else atheris.Mutate(data, longest)
        return mutant[:longest]

    atheris.Setup([sys.argv[0], *arguments], run, custom_mutator=mutate)
    gc.freeze()
    atheris.Fuzz()


if __name__ == "__main__":
    main(*sys.argv[1:])
