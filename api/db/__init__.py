"""Reading BLAST databases."""
