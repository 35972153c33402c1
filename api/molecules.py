"""What the readers of files and databases need to know about a kind of sequence."""

from typing import NamedTuple

from cyblast.core.alphabet import LETTERS

INVALID = 0xFF
NUCLEOTIDE_WARNING = "This looks like a nucleotide sequence, but is searched as a protein"


class Molecule(NamedTuple):
    name: str
    initial: str  # begins the extensions of its database files
    database_type: int  # marks its index files
    codes: bytes  # for bytes.translate: the code of each upper-case letter, and INVALID for other bytes
    unknown: bytes  # the letter for a residue that is not known


def _translation(codes: dict[str, int]) -> bytes:
    return bytes(codes.get(chr(byte), INVALID) for byte in range(256))


PROTEIN = Molecule(
    name="protein",
    initial="p",
    database_type=1,
    codes=_translation({letter: code for code, letter in enumerate(LETTERS) if letter != "-"}),
    unknown=b"X",
)

_A, _C, _G = (PROTEIN.codes[letter] for letter in b"ACG")
_BASES = b"ACGTUN".translate(PROTEIN.codes)
_FEWEST_TELLING_LETTERS = 20


def looks_like_nucleotides(protein: bytes) -> bool:
    """Whether protein codes spell nothing but bases, in a way that real proteins hardly ever do."""
    if protein.lstrip(_BASES) or len(protein) < _FEWEST_TELLING_LETTERS:
        return False
    return _A in protein and _C in protein and _G in protein
