"""Reading sequences and their names, from files and from Python objects."""
