"""What tools/fuzz.py runs. Each module here has `TARGETS`, a dict of Targets by name."""

import pkgutil
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

USUAL_RUNS = 1_000_000

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = ROOT / "examples"
INPUTS = ROOT / "tests/expected/inputs"
# The compiled modules that read text, and those of the core that first get what was read.
TEXT_MODULES = (
    *("api/inputs/*.pyx", "api/asn1/nodes.pyx"),
    *("core/phi_lookup.pyx", "core/profiles/pssm.pyx", "core/blast_stat.pyx"),
)
PROTEIN = "MKWVTFISLLFLFSSAYSRGVFRRDAHKSE"


class Target(NamedTuple):
    """`run` may raise only a BlastError, and must accept every seed. Both functions may write in the current folder."""

    run: Callable[[bytes], object]
    seeds: Callable[[], Iterable[bytes]]
    checked: Sequence[str]  # the .pyx files, or patterns of them, that get the sanitizers and report coverage
    longest: int  # bytes in an input
    words: Sequence[bytes] = ()  # that mean something in the format, and that the seeds lack
    is_text: bool = False  # then whole numbers and lines are mutated too
    runs: int = USUAL_RUNS
    uses_pointers: bool = True  # into bytes objects; to guard their ends, all of Python allocates slowly


def target_modules() -> dict[str, str]:
    """The module of each target."""
    modules = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__)]
    return {name: module for module in modules for name in import_module(module).TARGETS}


def load_target(module: str, name: str) -> Target:
    target: Target = import_module(module).TARGETS[name]
    return target


def ignore(message: str) -> None:
    """Stands where warnings go."""
