"""BLAST searches from Python."""

__version__ = "0.1.0"
