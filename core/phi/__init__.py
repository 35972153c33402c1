"""PHI-BLAST: alignments that hold a pattern. See also phi_lookup."""
