"""The two alphabets and their codes."""

cimport cython

cdef enum:
    NO_CODE = 0xFF


@cython.final
cdef class Alphabet:
    def __init__(self, str letters not None, str unknown not None, bint is_nucleotide):
        self.letters, self.is_nucleotide = letters, is_nucleotide
        self.sentinel, self.unknown = letters.index("-"), letters.index(unknown)
        self.codes = bytes([letters.find(chr(byte).upper()) & NO_CODE for byte in range(128)] + [NO_CODE] * 128)
        for code, character in enumerate(letters.encode().ljust(256, b"?")):
            self.characters[code] = character

    def encode(self, letters):
        """The codes of letters of either case, given as str or bytes."""
        text = letters.encode("ascii", "replace") if isinstance(letters, str) else bytes(letters)
        codes = text.translate(self.codes)
        position = codes.find(NO_CODE)
        if position >= 0:
            kind = "nucleotide" if self.is_nucleotide else "protein"
            raise ValueError(f"{letters[position : position + 1]!r} at position {position + 1} is not a {kind} letter")
        return codes

    def decode(self, codes):
        """The upper-case letters of codes."""
        return bytes(codes).translate(self.characters[:256]).decode()


PROTEIN_ALPHABET = Alphabet("-ABCDEFGHIKLMNPQRSTVWXYZU*OJ", "X", is_nucleotide=False)
NUCLEOTIDE_ALPHABET = Alphabet("ACGTRYMKWSBDHVN-", "N", is_nucleotide=True)

LETTERS, encode, decode = PROTEIN_ALPHABET.letters, PROTEIN_ALPHABET.encode, PROTEIN_ALPHABET.decode
