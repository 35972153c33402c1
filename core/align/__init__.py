"""The algorithms that align one pair of sequences. See also gapalign and greedy_align."""
