"""Encoding, packing, translating and masking sequences."""
