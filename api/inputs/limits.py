"""How large the parts of a text file may be. They lie far above real use, and stop an endless or a wrong input."""

MEBIBYTE = 1 << 20

LONGEST_SEQUENCE = 2**31 - 2  # letters; positions have 32 bits
LONGEST_GAP = 100_000_000  # letters that one line such as ">?20" may stand for
LONGEST_RECORD = 3072 * MEBIBYTE  # the text of one sequence with its line ends and numbers, or of one value of ASN.1
LONGEST_LINE = 256 * MEBIBYTE  # a title, or any other line that is not the letters of a sequence
LARGEST_PROFILE = 512 * MEBIBYTE  # a PSSM or a multiple alignment
LARGEST_SETTINGS = 4 * MEBIBYTE  # a matrix, frequencies, a pattern or a calibration
DEEPEST_NESTING = 200  # in ASN.1, XML and JSON


def in_mebibytes(size: int) -> str:
    return f"{size // MEBIBYTE:,} MiB"


SEQUENCE_REFUSAL = f"this sequence is longer than the limit of {LONGEST_SEQUENCE:,} letters"
RECORD_REFUSAL = f"the record that begins here is longer than the limit of {in_mebibytes(LONGEST_RECORD)}"
