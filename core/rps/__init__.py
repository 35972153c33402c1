"""RPS-BLAST: searching a database of profiles."""
