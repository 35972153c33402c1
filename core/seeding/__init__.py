"""Finding the words that start extensions. See also lookup and nascan."""
