"""Searches of random profiles, straight through the engine."""

import random

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.division.work import ONE_THREAD
from cyblast.core.options import SearchOptions
from cyblast.core.rps.engine import ProfileEngine
from support.profiles import random_profiles
from support.proteins import block_of


def profile_search(proteins, queries, scale=100, threads=ONE_THREAD, **options):
    """The Alignments of each query, against a profile made from each protein. `queries` may be a block."""
    profiles = random_profiles(random.Random(1), proteins, scale)
    options = SearchOptions(**{"composition_mode": 0, "evalue": 1e-5, **options})
    block = block_of(queries) if isinstance(queries, list) else queries
    return ProfileEngine(options, scoring_system(), profiles, Backend()).search(block, threads).alignments
