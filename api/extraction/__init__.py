"""Taking sequences and facts out of BLAST databases, as the text that blastdbcmd prints."""
