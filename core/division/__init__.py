"""Cutting a search into pieces, for threads or because BLAST+ does, and joining what they find."""
