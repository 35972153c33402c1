import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.letters.alphabet import encode
from cyblast.core.options import SearchOptions
from cyblast.core.rps.engine import ProfileEngine
from cyblast.core.sequence import SequenceBlk
from support.profiles import AMINO_ACIDS, random_profiles


def mutant(rng, protein):
    return "".join(rng.choice(AMINO_ACIDS) if rng.random() < 0.6 else letter for letter in protein)


@pytest.mark.parametrize("backend", [name for name in available_backends() if name != "scalar"])
@pytest.mark.parametrize("scale", [1, 2, 100])
@pytest.mark.parametrize(("window", "letters"), [(40, None), (40, 10**6), (0, 10**5), (40, 10**9)])
def test_the_sweep_finds_what_the_word_table_does(backend, scale, window, letters):
    """Lengths lie around those of a vector, a tile and a stretch; the database's size moves the cutoff."""
    rng = random.Random(scale)
    proteins = ["".join(rng.choices(AMINO_ACIDS, k=length)) for length in (2, 31, 32, 33, 64, 415, 416, 450)]
    queries = [mutant(rng, protein) for protein in proteins] + [protein[-14:] for protein in proteins]
    queries.append("".join(mutant(rng, proteins[-1][1:]) for _ in range(5)))
    profiles, block = random_profiles(rng, proteins, scale), SequenceBlk(map(encode, queries))
    options = SearchOptions(window_size=window, dbsize=letters, composition_mode=0)
    swept, plain = (
        ProfileEngine(options, scoring_system(), profiles, Backend(name)).search(block) for name in (backend, "scalar")
    )
    assert swept.segment_count == plain.segment_count > 5
    assert list(map(list, swept.alignments)) == list(map(list, plain.alignments))
