"""BLAST+'s archives and search strategies: a request for a search in ASN.1, with or without its results."""
