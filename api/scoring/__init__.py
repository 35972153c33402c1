"""Scoring systems: those in the tables of BLAST+, and those that users calibrate."""
