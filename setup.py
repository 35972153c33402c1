"""Finds the packages and builds the Cython modules. All other packaging is in pyproject.toml.

`CYBLAST_CHECKED=FOLDER python setup.py build` makes a checked build, with Cython's bounds checks and the C++ library's
assertions. `PYTHONPATH=FOLDER/lib` imports it in place of the ordinary one. Two more variables shape it:

    CYBLAST_CHECKED_FLAGS    further compiler flags, such as -fsanitize=address; preload the runtime that they need
    CYBLAST_CHECKED_MODULES  patterns such as `api/db/*.pyx`; other modules are taken from `build_ext --inplace`
"""

import os
import re
import shutil
import sysconfig
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE_FOLDERS = ("core", "api", "apps")
KERNELS = Path("core/simd")
PXD_ROOT = Path("build/pxd")
JOBS = os.cpu_count() or 1

# Fused multiply-add would make the last bits of the statistics depend on the processor.
COMPILER_FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
CHECKED_FLAGS = ["-O1", "-g1", "-fno-omit-frame-pointer", "-D_GLIBCXX_ASSERTIONS"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}

CONVERSION_TO_CONTAINER = re.compile(rb"\nstatic std::.* __pyx_convert_\w+\(.*\{\n(?s:.*?)\n\}")


def sources(pattern: str) -> list[Path]:
    return sorted(path for folder in SOURCE_FOLDERS for path in Path(folder).rglob(pattern))


def stage_declarations() -> None:
    """Copy the .pxd files to where `cimport cyblast.core.x` finds them; the checkout has no `cyblast` folder."""
    for path in sources("*.pxd"):
        staged = PXD_ROOT / "cyblast" / path
        staged.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, staged)


def extension(path: Path, flags: list[str]) -> Extension:
    holds_kernels = path == Path("core/backend.pyx")
    return Extension(
        ".".join(("cyblast", *path.with_suffix("").parts)),
        [str(source) for source in (path, *(sorted(KERNELS.glob("*.cpp")) if holds_kernels else ()))],
        depends=[str(header) for header in sorted(KERNELS.glob("*.h"))] if holds_kernels else [],
        include_dirs=[str(KERNELS)],
        language="c++",
        extra_compile_args=flags,
    )


def remove_copies(generated: Path) -> None:
    """Cython's conversions copy containers outside any try block, where running out of memory aborts the process."""
    before = generated.read_bytes()
    after = CONVERSION_TO_CONTAINER.sub(
        lambda function: re.sub(rb"__pyx_r = (\w+);", rb"__pyx_r = std::move(\1);", function[0]), before
    )
    after = after.replace(b" std::string cppstring,", b" const std::string& cppstring,")  # of string.decode()
    if after != before:
        generated.write_bytes(after)


def translated(modules: list[Path], flags: list[str], folder: str, directives: dict[str, int]) -> Any:
    """The extensions, with their C++ brought up to date in `folder`."""
    extensions = cythonize(
        [extension(path, flags) for path in modules],
        build_dir=folder,
        include_path=[str(PXD_ROOT)],
        compiler_directives=directives,
        nthreads=JOBS,
    )
    for each in extensions:
        remove_copies(Path(each.sources[0]))
    return extensions


def prepare_checked_folder(folder: Path, flags: list[str], unchecked: list[Path]) -> None:
    """Drop what was built with other settings, and link the ordinary build of the modules that are left unchecked."""
    settings = "\n".join([os.environ.get("CXX", ""), *flags, *map(str, unchecked)])
    record = folder / "settings"
    if record.exists() and record.read_text() != settings:
        shutil.rmtree(folder / "lib", ignore_errors=True)
    folder.mkdir(parents=True, exist_ok=True)
    record.write_text(settings)
    for path in unchecked:
        library = path.with_suffix(sysconfig.get_config_var("EXT_SUFFIX"))
        link = folder / "lib/cyblast" / library
        link.parent.mkdir(parents=True, exist_ok=True)
        link.unlink(missing_ok=True)
        link.symlink_to(library.resolve())


def checked_extensions(folder: Path) -> Any:
    flags = [*COMPILER_FLAGS, *CHECKED_FLAGS, *os.environ.get("CYBLAST_CHECKED_FLAGS", "").split()]
    patterns = os.environ.get("CYBLAST_CHECKED_MODULES", "*").split()
    modules = sources("*.pyx")
    for pattern in patterns:
        if not any(fnmatch(str(path), pattern) for path in modules):
            raise SystemExit(f"CYBLAST_CHECKED_MODULES: no .pyx file matches {pattern}")
    checked = [path for path in modules if any(fnmatch(str(path), pattern) for pattern in patterns)]
    prepare_checked_folder(folder, flags, [path for path in modules if path not in checked])
    return translated(checked, flags, "build/cython-checked", {**DIRECTIVES, "boundscheck": True})


if __name__ == "__main__":
    stage_declarations()
    options = {"build_ext": {"parallel": str(JOBS)}}
    if checked_folder := os.environ.get("CYBLAST_CHECKED"):
        options["build"] = {"build_base": checked_folder, "build_lib": f"{checked_folder}/lib"}
        extensions = checked_extensions(Path(checked_folder))
    else:
        extensions = translated(sources("*.pyx"), COMPILER_FLAGS, "build/cython", DIRECTIVES)
    setup(
        packages=[".".join(("cyblast", *path.parent.parts)) for path in sources("__init__.py")],
        ext_modules=extensions,
        options=options,
    )
