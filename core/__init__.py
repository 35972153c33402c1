"""The search engine: encoded residues and parameters in, alignments out. Not a public interface."""
