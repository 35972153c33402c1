"""Linkers of translated searches, and crowds of HSPs to try them on."""

import random

from cyblast.api.scoring.matrices import scoring_system
from cyblast.api.threads import thread_team
from cyblast.core.division.work import Watcher
from cyblast.core.letters.translate import FRAMES
from cyblast.core.link_hsps import linker_for
from cyblast.core.options import DatabaseSize, Linking, SearchOptions, Translation
from cyblast.core.query_info import QueryInfo
from cyblast.core.stats.translated_parameters import TranslatedParameters
from support.plain_linking import Hsp
from support.proteins import block_of, random_protein

CODE = "FFLLSSSSYY**CC*WLLLLPPPPHHQQRRRRIIIMTTTTNNKKSSRRVVVVAAAADDEEGGGG"
SIDES = {"blastx": (CODE, None), "tblastn": (None, CODE), "tblastx": (CODE, CODE)}
GAPPED = {"lambda": 0.267, "K": 0.041}
SIZE = DatabaseSize(269352, 20)


def prepare(program, proteins, longest_intron=0, size=SIZE, decay=None, threads=1, **options):
    """The linker, and the contexts as dicts. The proteins stand for the frames of a translated query."""
    decay = decay or (0.1 if longest_intron else 0.5)
    given = SearchOptions(translation=Translation(*SIDES[program]), linking=Linking(longest_intron, decay), **options)
    parameters = TranslatedParameters(given, scoring_system(), size)
    queries = QueryInfo(block_of(proteins), (0,) if program == "tblastn" else FRAMES)
    parameters.apply_to(queries)
    return linker_for(parameters, queries, thread_team(threads, Watcher())), list(queries)


def random_frames(length, count=6):
    """They differ in length, so that it shows which one the statistics use."""
    rng = random.Random(length)
    return [random_protein(rng, length + 7 * index) for index in range(count)]


def crowd(rng, count, side, scores, query_frames, subject_frames):
    """Distinct HSPs near one diagonal. Lengths and places are coarse, so that many of them tie."""
    hsps = {}
    for _ in range(count):
        query, length, score = rng.randrange(0, side, 3), rng.choice([6, 12, 15, 30]), rng.choice(scores)
        subject, context = query + rng.randrange(0, 90, 5), rng.randrange(len(query_frames))
        box = query, query + length, subject, subject + length + rng.choice([0, 0, 1])
        frames = query_frames[context], rng.choice(subject_frames)
        hsps[score, box] = Hsp(score, *box, 1e3 * 0.75**score, context, *frames)
    return list(hsps.values())


def by_box(linked):
    """The E-values and set sizes from a linker's `linked`."""
    return {hsp[:5]: hsp[5:] for hsp in linked}
