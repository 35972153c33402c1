#!/usr/bin/env python3
"""Find the places in the Cython modules where running out of memory would not raise MemoryError.

Cython catches C++ exceptions only around calls that are declared `except +`. A copy of a container has no such
declaration, nor have a few methods in libcpp, and a failure there aborts the process. A `noexcept` function swallows
the error instead. This reads g++'s unoptimised assembly of the C++ in build/cython, so it sees every call.
"""

import argparse
import re
import subprocess
import sysconfig
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from os import cpu_count
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
GENERATED = ROOT / "build/cython"

# In C++20, std::string is compiled into each module like the other containers, so its calls can be followed too.
COMPILER = ["g++", "-std=c++20", "-O0", "-g1", "-w", "-S", "-o-", f"-I{sysconfig.get_path('include')}", "-Icore/simd"]
THROWING_NEW = {"_Znwm", "_Znam", "_ZnwmSt11align_val_t"}
STRING_MOVE = re.compile(r"basic_stringI.*E(aS|C\d)EOS\d_$")  # it allocates only with allocators that differ
# A row of an exception table: where a range of code begins, its length, its landing pad, and 0 if that only cleans up.
CATCHING_RANGE = re.compile(r"\.uleb128 \.LEHB(\d+)-\S+\n.*\n.*\n\s*\.uleb128 0x")
SOURCE_COMMENT = re.compile(r'\s*/\* "(?:cyblast/)?(.+\.(?:pyx|pxd))":(\d+)')


class Call(NamedTuple):
    caller: str
    callee: str
    line: int  # of the C++
    is_caught: bool


def calls_in(assembly: str) -> Iterator[Call]:
    catching = set(CATCHING_RANGE.findall(assembly))
    function, line, is_caught = "", 0, False
    for text in assembly.splitlines():
        match text.split():
            case [".type", name, "@function" | "%function"]:
                function = name.rstrip(",")
            case [".loc", _, number, *_]:
                line = int(number)
            case ["call" | "bl", callee]:
                yield Call(function, callee.removesuffix("@PLT"), line, is_caught)
            case [".set", pair] if "," in pair:  # an alias, as of one constructor for another
                alias, target = pair.split(",")
                yield Call(alias, target, line, False)
            case [label] if label.startswith(".LEH"):
                is_caught = label.startswith(".LEHB") and label[5:-1] in catching


def is_cython(function: str) -> bool:
    return re.match(r"(_ZL?\d+)?__pyx_", function) is not None


def allocating(calls: list[Call]) -> set[str]:
    """The functions that reach a throwing operator new through these calls."""
    edges = {(call.caller, call.callee) for call in calls if not STRING_MOVE.search(call.caller)}
    found = set(THROWING_NEW)
    while callers := {caller for caller, callee in edges if callee in found} - found:
        found |= callers
    return found


def source_of(generated: list[str], line: int) -> str:
    """Cython quotes each statement before its translation."""
    for index in range(line - 1, 0, -1):
        if place := SOURCE_COMMENT.match(generated[index]):
            quoted = next(text for text in generated[index:] if text.endswith("<<<<<<<<<<<<<<"))
            return f"{place[1]}:{place[2]}: {quoted[2:].split('#')[0].strip()}"
    return generated[line - 1].strip()


def findings(module: Path) -> list[str]:
    path = GENERATED / module.with_suffix(".cpp")
    assembly = subprocess.run([*COMPILER, path], cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout
    generated, calls = path.read_text().splitlines(), list(calls_in(assembly))
    throwing = allocating([call for call in calls if not is_cython(call.caller)])  # the library catches only to rethrow
    raising = allocating(calls)
    found = []
    for call in calls:
        if is_cython(call.caller) and call.callee in throwing and not call.is_caught:
            found.append(f"{module}: uncaught allocation at {source_of(generated, call.line)}")
        elif call.caller in raising and "__Pyx_WriteUnraisable" in call.callee:
            found.append(f"{module}: swallowed error in {source_of(generated, call.line)}")
    return list(dict.fromkeys(found))


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("modules", nargs="*", type=Path, help=".pyx files, from the top of the project; by default all")
    everything = [path.relative_to(ROOT) for folder in ("core", "api") for path in (ROOT / folder).rglob("*.pyx")]
    modules = parser.parse_args().modules or sorted(everything)
    with ThreadPoolExecutor(cpu_count()) as pool:
        found = [finding for each in pool.map(findings, modules) for finding in each]
    print(*found, f"{len(found)} findings in {len(modules)} modules", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    raise SystemExit(main())
