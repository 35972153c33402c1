"""Letter compositions for the tests of composition-based statistics."""

from functools import cache

from cyblast.api.scoring.matrices import MATRIX_NAMES
from cyblast.api.tables import table_rows

STANDARD = "ARNDCQEGHILKMFPSTWYV"
ADJUSTABLE_MATRICES = [name for name in MATRIX_NAMES if name != "IDENTITY"]
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVV"
SUBJECT = "MKTAWIAKQRQISFVKNHFSRELEDRLGLVEVQGPLLSRVGDGCQDNLSGSEKAVQVRVKAIPEHQYEVV"


@cache
def joint_probabilities(matrix):
    """A matrix's joint probabilities, and their background."""
    *joint, background = [[float(value) for value in row[2:]] for row in table_rows("joint-probabilities", matrix)]
    return joint, background


def margin(letters, matrix="BLOSUM62"):
    """The frequencies of the standard letters, with 20 pseudocounts."""
    _, background = joint_probabilities(matrix)
    counts = [letters.count(letter) + 20 * share for letter, share in zip(STANDARD, background, strict=True)]
    return [count / sum(counts) for count in counts]


def random_letters(rng, evenness):
    """Up to 2,000 letters. An evenness of 5 is like that of real proteins; at 0.2 a few letters dominate."""
    weights = [rng.gammavariate(evenness, 1) for _ in STANDARD]
    return "".join(rng.choices(STANDARD, weights, k=round(2000 ** rng.uniform(0.2, 1))))
