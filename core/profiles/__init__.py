"""Position-specific scores, and their making from multiple alignments."""
