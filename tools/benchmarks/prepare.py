"""Making the data that a suite lacks: `python -m benchmarks.prepare DATA SUITE`."""

import sys
from pathlib import Path

from benchmarks import data, large_data, profiles, samples


def prepare(folder: Path, suite: str) -> None:
    """Each step is skipped if the file that it makes last is there."""
    steps = {"rrna50.fa": data.prepare, "profiles.rps": profiles.prepare, "reads1m.fa": samples.prepare}
    if suite == "growth":
        steps["large/last.fa"] = large_data.prepare
    for last_file, step in steps.items():
        if not (folder / last_file).exists():
            step(folder)


if __name__ == "__main__":
    prepare(Path(sys.argv[1]), sys.argv[2])
