"""Finds the packages and builds the Cython modules. All other packaging is in pyproject.toml."""

import os
import shutil
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

SOURCE_FOLDERS = ("core", "api", "apps")
KERNELS = Path("core/simd")
PXD_ROOT = Path("build/pxd")
JOBS = os.cpu_count() or 1

# Fused multiply-add would make the last bits of the statistics depend on the processor.
COMPILER_FLAGS = ["-std=c++17", "-O3", "-g0", "-ffp-contract=off", "-fvisibility=hidden"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": False,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "binding": False,
}


def sources(pattern: str) -> list[Path]:
    return sorted(path for folder in SOURCE_FOLDERS for path in Path(folder).rglob(pattern))


def stage_declarations() -> None:
    """Copy the .pxd files to where `cimport cyblast.core.x` finds them; the checkout has no `cyblast` folder."""
    for path in sources("*.pxd"):
        staged = PXD_ROOT / "cyblast" / path
        staged.parent.mkdir(parents=True, exist_ok=True)
        shutil.copy2(path, staged)


def extension(path: Path) -> Extension:
    holds_kernels = path == Path("core/backend.pyx")
    return Extension(
        ".".join(("cyblast", *path.with_suffix("").parts)),
        [str(source) for source in (path, *(sorted(KERNELS.glob("*.cpp")) if holds_kernels else ()))],
        depends=[str(header) for header in sorted(KERNELS.glob("*.h"))] if holds_kernels else [],
        include_dirs=[str(KERNELS)],
        language="c++",
        extra_compile_args=COMPILER_FLAGS,
    )


if __name__ == "__main__":
    stage_declarations()
    setup(
        packages=[".".join(("cyblast", *path.parent.parts)) for path in sources("__init__.py")],
        ext_modules=cythonize(
            [extension(path) for path in sources("*.pyx")],
            build_dir="build/cython",
            include_path=[str(PXD_ROOT)],
            compiler_directives=DIRECTIVES,
            nthreads=JOBS,
        ),
        options={"build_ext": {"parallel": str(JOBS)}},
    )
