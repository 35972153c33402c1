"""A pytest plugin for tools/test_arm: cross-compiles each Cython module when the emulated Python first imports it."""

import os
import subprocess
import sys
import sysconfig
from importlib.machinery import ModuleSpec
from importlib.util import spec_from_file_location
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
KERNELS = ROOT / "core/simd"
GENERATED = ROOT / "build/cython"
BUILT = ROOT / "build/arm/modules"
HEADERS = ROOT / "build/arm/root/usr/include"

# These include headers with vector code. Like the kernels they get the real flags; the rest compile faster at -O0.
OPTIMISED = ("core/seeding/aa_scan", "core/composition/dual_solver")


def run_compiler(*arguments: str | Path) -> None:
    subprocess.run(["aarch64-linux-gnu-g++", *arguments], check=True)


def is_stale(target: Path, sources: list[Path]) -> bool:
    return not target.exists() or any(
        not source.exists() or source.stat().st_mtime > target.stat().st_mtime for source in sources
    )


def compiled(source: Path, optimised: bool) -> Path:
    """The object file, made anew if the source, a header that it read or the flags in setup.py have changed."""
    target = BUILT / source.relative_to(ROOT).with_suffix(".o")
    rule = target.with_suffix(".d")
    headers = [ROOT / word for word in rule.read_text().split() if word.endswith(".h")] if rule.exists() else []
    if is_stale(target, [source, ROOT / "setup.py", *headers]):
        target.parent.mkdir(parents=True, exist_ok=True)
        flags = [*os.environ["CYBLAST_COMPILER_FLAGS"].split(), *([] if optimised else ["-O0"])]
        python_flags = ["-fPIC", "-fwrapv", "-DNDEBUG"]  # what setuptools takes from Python's own build
        folders = [f"-I{KERNELS}", f"-isystem{HEADERS}/python{sysconfig.get_python_version()}"]
        run_compiler(*flags, *python_flags, *folders, f"-idirafter{HEADERS}", "-MMD", "-c", source, "-o", target)
    return target


def linked(module: str) -> Path:
    objects = [compiled(GENERATED / f"{module}.cpp", module in OPTIMISED)]
    if module == "core/backend":
        objects += [compiled(source, optimised=True) for source in sorted(KERNELS.glob("*.cpp"))]
    library = objects[0].with_suffix(".so")
    if is_stale(library, objects):
        run_compiler("-shared", *objects, "-o", library)
    return library


class CompilingFinder:
    def find_spec(self, name: str, path: object = None, target: object = None) -> ModuleSpec | None:
        package, _, module = name.replace(".", "/").partition("/")
        if package != "cyblast" or not (ROOT / f"{module}.pyx").exists():
            return None
        return spec_from_file_location(name, linked(module))


sys.meta_path.insert(0, CompilingFinder())
