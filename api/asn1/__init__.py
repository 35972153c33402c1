"""ASN.1, the notation of NCBI's archives, alignments, profiles and mask files."""
