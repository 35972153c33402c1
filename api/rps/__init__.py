"""RPS-BLAST: searching and making databases of profiles."""
