"""BLAST searches from Python."""
