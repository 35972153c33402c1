"""The protein alphabet and its codes."""

LETTERS = "".join([chr(letter_of(code)) for code in range(ALPHABET_SIZE)])

cdef bytes ENCODING = bytes([LETTERS.find(chr(byte).upper()) & 0xFF if byte < 128 else 0xFF for byte in range(256)])
cdef bytes DECODING = LETTERS.encode().ljust(256, b"?")


def encode(letters):
    """The codes of protein letters of either case, given as str or bytes."""
    text = letters.encode("ascii", "replace") if isinstance(letters, str) else bytes(letters)
    codes = text.translate(ENCODING)
    position = codes.find(0xFF)
    if position >= 0:
        raise ValueError(f"{letters[position : position + 1]!r} at position {position + 1} is not a protein letter")
    return codes


def decode(codes):
    """The upper-case letters of protein codes."""
    return bytes(codes).translate(DECODING).decode()
