"""What the readers of files and databases need to know about a kind of sequence."""

from cyblast.api.inputs.fasta_scan import make_translation
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET, PROTEIN_ALPHABET, Alphabet
from cyblast.core.tuples import NamedTuple

NUCLEOTIDE_WARNING = "This looks like a nucleotide sequence, but is searched as a protein"
PROTEIN_REFUSAL = "looks like a protein sequence, but nucleotides are needed"
COMPLEMENTS = bytes.maketrans(b"ACGTRYKMBVDH", b"TGCAYRMKVBHD")
AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"  # in the order of tables for people


class Molecule(NamedTuple):
    name: str
    alphabet: Alphabet
    initial: str  # begins the extensions of its database files
    database_type: int  # marks its index files
    codes: bytes  # the translation of text, for fasta_scan
    unknown: bytes  # the letter for a residue that is not known
    untitled: str  # what a subject without a title is reported as; if empty, its made-up id
    residue_name: str
    suspect_letters: bytes  # a title that ends in a long run of these may have swallowed its sequence
    suspect_run: int


def _codes(alphabet: Alphabet) -> dict[str, int]:
    return {letter: code for code, letter in enumerate(alphabet.letters) if letter != "-"}


PROTEIN = Molecule(
    name="protein",
    alphabet=PROTEIN_ALPHABET,
    initial="p",
    database_type=1,
    codes=make_translation(_codes(PROTEIN_ALPHABET)),
    unknown=b"X",
    untitled="unnamed",
    residue_name="amino acid",
    suspect_letters=b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz",
    suspect_run=50,
)

NUCLEOTIDE = Molecule(
    name="nucleotide",
    alphabet=NUCLEOTIDE_ALPHABET,
    initial="n",
    database_type=0,
    codes=make_translation(_codes(NUCLEOTIDE_ALPHABET) | {"U": NUCLEOTIDE_ALPHABET.letters.index("T")}),
    unknown=b"N",
    untitled="",
    residue_name="nucleotide",
    suspect_letters=b"ACGTacgt",
    suspect_run=20,
)

_A, _C, _G = PROTEIN_ALPHABET.encode("ACG")
_BASES = PROTEIN_ALPHABET.encode("ACGTUN")
_FEWEST_TELLING_LETTERS = 20

_AMINO_ACIDS_ONLY = b"EFILPQ"  # a third of a typical protein
_LEAST_TELLING_SHARE = 0.1
_SAMPLE_SIZE = 1000


def looks_like_nucleotides(protein: bytes) -> bool:
    """Whether protein codes spell nothing but bases, in a way that real proteins hardly ever do."""
    if protein.lstrip(_BASES) or len(protein) < _FEWEST_TELLING_LETTERS:
        return False
    return _A in protein and _C in protein and _G in protein


def looks_like_protein(text: bytes) -> bool:
    """Whether text begins with more amino acids than a slip of the hand, or inosine (I) in a primer, would explain."""
    sample = text[:_SAMPLE_SIZE].upper()
    counts = [count for letter in _AMINO_ACIDS_ONLY if (count := sample.count(letter))]
    return len(counts) > 1 and sum(counts) >= _LEAST_TELLING_SHARE * len(sample)
