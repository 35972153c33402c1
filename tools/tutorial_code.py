#!/usr/bin/env python3
"""Print the examples of docs/tutorial.md as a script for mypy. Each stays on the line that it has in the page."""

import doctest
from pathlib import Path

TUTORIAL = Path(__file__).resolve().parents[1] / "docs/tutorial.md"


def main() -> None:
    lines: list[str] = []
    for example in doctest.DocTestParser().get_examples(TUTORIAL.read_text(encoding="utf-8")):
        lines += [""] * (example.lineno - len(lines)) + example.source.splitlines()
    print(*lines, sep="\n")


if __name__ == "__main__":
    main()
