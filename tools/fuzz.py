#!/usr/bin/env python3
"""Fuzz the parsers with atheris, under AddressSanitizer and UndefinedBehaviorSanitizer.

It needs clang, `pip install atheris`, and an up-to-date `python setup.py build_ext --inplace`. Each target's corpus
grows from run to run in build/fuzz/TARGET/, beside its log and the inputs that it failed on.
"""

import argparse
import hashlib
import os
import re
import resource
import shutil
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path

from fuzz_targets import ROOT, Target, load_target, target_modules

WORK = ROOT / "build/fuzz"
# Python compiles with -fwrapv, which would hide signed overflow. The runtime of atheris lacks vptr and function.
SANITIZER_FLAGS = (
    "-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize=vptr,function -fno-sanitize-recover=undefined -fno-wrapv"
)
LIBFUZZER_FLAGS = (
    "-entropic_scale_per_exec_time=1",
    "-len_control=0",
    "-malloc_limit_mb=2100",  # the header of a Zstandard file may reserve a window of 2 GiB
    "-print_final_stats=1",
    "-print_funcs=0",
    "-reload=0",
    "-report_slow_units=120",
    "-timeout=120",  # of wall time, for what never ends; the worker reports what is only slow
)


@cache
def checked_build(*modules: str) -> Path:
    """The folder to import cyblast from. Targets that check the same modules share it."""
    patterns = " ".join(sorted(modules))
    folder = WORK / "builds" / hashlib.sha256(patterns.encode()).hexdigest()[:8]
    variables = {
        "CXX": os.environ.get("CXX", "clang++"),
        "CYBLAST_CHECKED": str(folder.relative_to(ROOT)),
        "CYBLAST_CHECKED_FLAGS": SANITIZER_FLAGS,
        "CYBLAST_CHECKED_MODULES": patterns,
    }
    subprocess.run([sys.executable, "setup.py", "-q", "build"], cwd=ROOT, env=os.environ | variables, check=True)
    return folder / "lib"


def worker_environment(target: Target, is_replay: bool) -> dict[str, str]:
    import atheris

    # AddressSanitizer can follow C++ exceptions only if their library is loaded when it starts.
    cpp_library = subprocess.check_output(["clang++", "-print-file-name=libstdc++.so"], text=True).strip()
    # libFuzzer looks for our mutator only when it is loaded, which here is before Python imports anything.
    (mutator,) = Path(atheris.__file__).parent.glob("custom_mutator.*.so")
    # Recording where each block was allocated is slow, so only a replay does.
    return os.environ | {
        "ASAN_OPTIONS": f"detect_leaks=0:quarantine_size_mb=1:malloc_context_size={30 if is_replay else 0}",
        "LD_PRELOAD": f"{atheris.path()}/asan_with_fuzzer.so {cpp_library} {mutator}",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONHASHSEED": "0",
        "PYTHONMALLOC": "malloc" if target.uses_pointers or is_replay else "pymalloc",
        "PYTHONPATH": str(checked_build(*target.checked)),
        "UBSAN_OPTIONS": "print_stacktrace=1",
    }


def prepare(folder: Path, target: Target) -> list[str]:
    """Write the seeds and words, drop the last run's findings, and return libFuzzer's arguments for them."""
    for name in ("seeds", "findings"):
        shutil.rmtree(folder / name, ignore_errors=True)
    for name in ("seeds", "findings", "corpus"):
        (folder / name).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(target.seeds()):
        (folder / "seeds" / str(number)).write_bytes(seed)
    arguments = [f"-artifact_prefix={folder}/findings/", f"-max_len={target.longest}"]
    if target.words:
        escaped = ("".join(f"\\x{byte:02x}" for byte in word) for word in target.words)
        (folder / "words").write_text("".join(f'"{word}"\n' for word in escaped))
        arguments.append(f"-dict={folder}/words")
    return [*arguments, f"{folder}/corpus", f"{folder}/seeds"]


def worker_command(module: str, name: str, findings: str) -> list[str]:
    return [sys.executable, str(ROOT / "tools/fuzz_worker.py"), module, name, findings]


def fuzz(module: str, name: str, runs: int | None, seed: int) -> bool:
    """Print one line about the run, and say whether it was clean."""
    target, folder = load_target(module, name), WORK / name
    environment = worker_environment(target, is_replay=False)
    command = [*worker_command(module, name, f"{folder}/findings"), *LIBFUZZER_FLAGS, *prepare(folder, target)]
    command += [f"-runs={target.runs if runs is None else runs}", f"-seed={seed}"]
    start = children_seconds()
    with open(folder / "log", "wb") as log:
        status = subprocess.run(command, env=environment, stdout=log, stderr=log).returncode
    text = (folder / "log").read_text(errors="replace")
    figures = summary(text)
    findings = sorted((folder / "findings").iterdir())
    is_clean = not status and not findings and "found LLVMFuzzerCustomMutator" in text
    verdict = "clean" if is_clean else f"FAILED, see {folder / 'log'}"
    print(f"{name}: {figures}, {children_seconds() - start:.0f} s of CPU: {verdict}", *findings, sep="\n  ", flush=True)
    return is_clean


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def summary(log: str) -> str:
    inputs, accepted, edges = (
        int(["0", *re.findall(pattern, log)][-1])
        for pattern in (r"stat::number_of_executed_units: (\d+)", r"accepted: (\d+)", r" cov: (\d+)")
    )
    counted = f"{accepted:,} accepted, " if accepted else ""  # a crash leaves no count
    return f"{inputs:,} inputs, {counted}{edges:,} edges"


def replay(module: str, name: str, files: list[Path]) -> bool:
    environment = worker_environment(load_target(module, name), is_replay=True)
    return not subprocess.run([*worker_command(module, name, ""), *map(str, files)], env=environment).returncode


def main() -> int:
    modules = target_modules()
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("targets", nargs="*", metavar="TARGET", help=f"by default all: {', '.join(modules)}")
    parser.add_argument("--runs", type=int, help="inputs for each target; by default a million, or fewer if it is slow")
    parser.add_argument("--seed", type=int, default=1, help="of the mutations")
    parser.add_argument("--replay", nargs="+", type=os.path.abspath, metavar="FILE", help="run only these inputs")
    options = parser.parse_args()
    if unknown := [name for name in options.targets if name not in modules]:
        parser.error(f"there is no target {unknown[0]}")
    outcomes = []
    for name in options.targets or modules:
        with tempfile.TemporaryDirectory() as scratch:
            os.chdir(scratch)
            if options.replay:
                outcomes.append(replay(modules[name], name, options.replay))
            else:
                outcomes.append(fuzz(modules[name], name, options.runs, options.seed))
            os.chdir(ROOT)
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main())
