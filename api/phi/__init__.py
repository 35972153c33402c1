"""PHI-BLAST: searches for the alignments that hold a pattern."""
