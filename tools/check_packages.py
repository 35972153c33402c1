#!/usr/bin/env python3
"""Show that the last commit installs as a wheel, as an sdist and from a git URL, and then works outside the checkout.

    tools/check_packages.py oldest --python python3.10    every floor of pyproject.toml pinned, those of the build too
    tools/check_packages.py newest --python python3.13    the newest of everything

Each way gets a clean environment and a build of its own, so set CXX="ccache c++" if you can.
"""

import argparse
import os
import re
import shlex
import shutil
import subprocess
import sys
import tarfile
import tempfile
import zipfile
from collections.abc import Collection
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
PACKAGES = ("core/", "api/", "apps/")
COMPILED = (".pyx", ".pxd", ".pxi", ".h", ".cpp")
EXTRAS = ("cluster", "pandas", "plot", "zstd")


def floors(pyproject: str) -> list[str]:
    return [f"{name}=={version}" for name, version in re.findall(r'"([\w-]+)>=([\d.]+)"', pyproject)]


def differences(found: Collection[str], wanted: Collection[str]) -> list[str]:
    return [
        *(f"lacks {name}" for name in sorted(wanted) if name not in found),
        *(f"should not have {name}" for name in sorted(found) if name not in wanted),
    ]


def wheel_faults(members: list[str], tracked: list[str]) -> list[str]:
    """A wheel has the packages under `cyblast/`, with a library and a stub for each Cython module, and the licence."""
    sources = [name for name in tracked if name.startswith(PACKAGES)]
    modules = [name.removesuffix(".pyx") for name in sources if name.endswith(".pyx")]
    packaged = [
        *(name for name in sources if not name.endswith(COMPILED)),
        *(module + suffix for module in modules for suffix in (".so", ".pyi")),
        *(f"{package}py.typed" for package in PACKAGES),
    ]
    metadata = ("METADATA", "RECORD", "WHEEL", "entry_points.txt", "top_level.txt", "licenses/LICENSE")
    wanted = {*(f"cyblast/{name}" for name in packaged), *(f"dist-info/{name}" for name in metadata)}
    found = {re.sub(r"^cyblast-[^/]*\.(?=dist-info/)|\.cpython-[^/.]*(?=\.so$)", "", name) for name in members}
    return differences(found, wanted)


def sdist_faults(members: list[str], tracked: list[str]) -> list[str]:
    """An sdist has the whole project, and no generated code."""
    found = {name.partition("/")[2] for name in members if ".egg-info/" not in name}
    return differences(found, {*tracked, "PKG-INFO", "setup.cfg"} - {".gitignore"})


class Workshop:
    """A folder with a clone, the packages that are made of it, and the environments that install them."""

    def __init__(self, folder: Path, python: str, *, oldest: bool) -> None:
        self.folder, self.python = folder, python
        self.clone = folder / "clone"
        self.variables = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
        self.run("git", "clone", "--quiet", ROOT, self.clone)
        self.run(python, "-m", "venv", "installer")
        self.installer = folder / "installer/bin/python"
        self.run(self.installer, "-m", "pip", "install", "--quiet", "build")
        if oldest:
            pins = folder / "floors.txt"
            pins.write_text("\n".join(floors((self.clone / "pyproject.toml").read_text())))
            # Older versions of pip apply the first to builds too, and newer ones only the second.
            self.variables |= {"PIP_CONSTRAINT": str(pins), "PIP_BUILD_CONSTRAINT": str(pins)}

    def run(self, *command: str | Path, within: Path | None = None) -> str:
        """What the command printed. If it fails, so does the check."""
        done = subprocess.run(command, cwd=within or self.folder, env=self.variables, capture_output=True, text=True)
        if done.returncode:
            sys.exit(f"{done.stdout}{done.stderr}Exit code {done.returncode}: {shlex.join(map(str, command))}")
        return done.stdout

    def build(self) -> tuple[Path, Path]:
        """The wheel and the sdist from which it was built."""
        self.run(self.installer, "-m", "build", "--outdir", "dist", self.clone)
        (wheel,), (sdist,) = self.folder.glob("dist/*.whl"), self.folder.glob("dist/*.tar.gz")
        return wheel, sdist

    def check_contents(self, wheel: Path, sdist: Path) -> None:
        tracked = self.run("git", "ls-files", "-z", within=self.clone).split("\0")[:-1]
        with zipfile.ZipFile(wheel) as archive:
            faults = [f"{wheel.name} {fault}" for fault in wheel_faults(archive.namelist(), tracked)]
        with tarfile.open(sdist) as tar:
            files = [member.name for member in tar if not member.isdir()]
        faults += [f"{sdist.name} {fault}" for fault in sdist_faults(files, tracked)]
        if faults:
            sys.exit("\n".join(faults))
        for package in (wheel, sdist):
            print(f"{package.name}: {package.stat().st_size / 1e6:.1f} MB, with all that it should have and no more")

    def install(self, way: str, requirement: str) -> None:
        pip = (self.installer, "-m", "pip", "--python", self.folder / way / "bin/python")
        self.run(*pip, "install", "--no-compile", requirement)

    def install_and_use(self, way: str, url: str, extras: Collection[str]) -> None:
        self.run(self.python, "-m", "venv", "--without-pip", way)
        self.install(way, f"cyblast[{','.join(extras)}] @ {url}")
        elsewhere = shutil.copytree(self.clone / "examples", self.folder / way / "work")
        user = shutil.copy(self.clone / "tools/use_installed.py", elsewhere)
        print(f"{way}: {self.run(self.folder / way / 'bin/python', user, *extras, within=elsewhere)}", end="")

    def test(self, wheel: Path, arguments: list[str]) -> None:
        self.install("wheel", f"cyblast[test] @ {wheel.as_uri()}")
        report = self.run(self.folder / "wheel/bin/python", "-m", "pytest", "--quiet", *arguments, within=self.clone)
        print(f"tests: {report.splitlines()[-1]}")


def check(workshop: Workshop, tests: str | None) -> None:
    wheel, sdist = workshop.build()
    workshop.check_contents(wheel, sdist)
    workshop.install_and_use("wheel", wheel.as_uri(), EXTRAS)
    workshop.install_and_use("sdist", sdist.as_uri(), ())
    # Older versions of pip refuse a git URL that names no host.
    workshop.install_and_use("git", f"git+file://localhost{workshop.clone}", ("zstd",))
    if tests is not None:
        workshop.test(wheel, shlex.split(tests))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("versions", choices=("oldest", "newest"))
    parser.add_argument("--python", default=sys.executable, help="the interpreter (default: this one)")
    parser.add_argument("--tests", metavar="ARGUMENTS", help="also run pytest with these, on the installed wheel")
    parser.add_argument("--folder", type=Path, help="work in this new folder, and keep it")
    arguments = parser.parse_args()
    python = shutil.which(arguments.python) or parser.error(f"{arguments.python} is not a program")
    with tempfile.TemporaryDirectory() as temporary:
        folder = (arguments.folder or Path(temporary) / "packages").resolve()
        if folder.exists():
            parser.error(f"{folder} exists")
        folder.mkdir(parents=True)
        check(Workshop(folder, os.path.abspath(python), oldest=arguments.versions == "oldest"), arguments.tests)


if __name__ == "__main__":
    main()
