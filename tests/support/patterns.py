"""Searches with a pattern, straight through the engine."""

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.letters.alphabet import LETTERS, encode
from cyblast.core.options import SearchOptions
from cyblast.core.phi.search import PatternSearch
from cyblast.core.phi.stages import PatternParameters
from cyblast.core.phi_lookup import PatternLookup
from support.proteins import block_of, size_of, source_of

FACTOR = 0.5


def pattern_search(stretches, query, subjects, backend=None, **options):
    """A stretch is its letters, in which x is any, and how many more letters may follow it."""
    lookup = PatternLookup(
        [([encode(LETTERS if letter == "x" else letter) for letter in letters], slack) for letters, slack in stretches]
    )
    options = SearchOptions(composition_mode=0, **options)
    parameters = PatternParameters(options, scoring_system(), size_of(subjects), lookup, 1e-4, FACTOR)
    return PatternSearch(parameters, block_of([query]), source_of(subjects), Backend(backend))
