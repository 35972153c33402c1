"""Writing BLAST databases."""
