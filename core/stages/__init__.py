"""The stages that take seeds to final alignments."""
