"""Which strategy each BLAST program uses for each stage."""
