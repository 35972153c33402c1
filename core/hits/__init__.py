"""What a search finds, and which of it is kept."""
