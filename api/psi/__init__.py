"""PSI-BLAST: position-specific score matrices, their files, and searches in rounds."""
