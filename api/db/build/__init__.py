"""Building BLAST databases."""
