"""Scoring systems, the cutoffs that follow from them, and their calibration. See also blast_stat."""
