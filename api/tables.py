"""The tables of figures in `data/`."""

import os


def table_rows(table: str, prefix: str = "") -> list[list[str]]:
    """The rows that begin with the prefix, or without one the whole table, header first."""
    with open(os.path.join(os.path.dirname(__file__), "data", f"{table}.tsv"), encoding="utf-8") as lines:
        return [line.split() for line in lines if line.startswith(prefix) and not line.startswith("#")]
