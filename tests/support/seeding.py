"""Random seeding problems, on which all seeders must find the same segments."""

import random

from cyblast.core.backend import Backend
from cyblast.core.lookup import LookupTable
from cyblast.core.options import RELEASES, DatabaseSize
from cyblast.core.seeding.aa_grid import QueryRows
from cyblast.core.seeding.aa_scan import WordScanner
from cyblast.core.seeding.words import QueryWords, WordRule
from support.proteins import awkward_protein, mutant, prepare, random_protein, source_of

SETTINGS = {
    "default": {},
    "one-hit": {"window_size": 0, "threshold": 13},
    "narrow window": {"window_size": 5},
    "wide window": {"window_size": 100000},
    "short": {"matrix": "PAM30", "word_size": 2, "threshold": 16, "window_size": 15},
    "long drop": {"matrix": "BLOSUM45", "threshold": 14, "window_size": 60, "xdrop_ungap": 20},
    "drop beyond a byte": {"xdrop_ungap": 80},
    "short drop": {"xdrop_ungap": 1.5},
    "four letters": {"word_size": 4, "threshold": 16},
    "identical words": {"threshold": 100},
    "compressed": {"word_size": 5, "threshold": 20, "release": RELEASES["2.17"]},
}


def words_of(queries, size=None, masks=None, **options):
    parameters, contexts = prepare(queries, size or DatabaseSize(10**6, 3000), masks=masks, **options)
    return QueryWords(WordRule(parameters.options, parameters.scoring), contexts)


def scanner_of(words, backend=None, bands=1, hit_probability=0.002, counts_words=False):
    return WordScanner(LookupTable(words, bands), QueryRows(words), Backend(backend), hit_probability, counts_words)


def random_masks(rng, proteins):
    starts = {index: rng.randrange(len(protein)) for index, protein in enumerate(proteins) if rng.random() < 0.3}
    return {index: [(start, min(start + rng.randint(1, 30), len(proteins[index])))] for index, start in starts.items()}


def problem(seed, query_lengths=None, **options):
    """QueryWords and a block of related and unrelated subjects."""
    rng = random.Random(seed)
    lengths = query_lengths or [rng.choice([2, 15, 40, 130, 420]) for _ in range(rng.randint(1, 4))] + [200]
    queries = [awkward_protein(rng, length) for length in lengths]
    subjects = [mutant(rng, query, rng.choice([0, 0.3, 0.6]), 0.02) for query in queries]
    subjects += [random_protein(rng, rng.randint(1, 900)) + mutant(rng, query, 0.5) for query in queries]
    subjects += [awkward_protein(rng, length) for length in (1, 3, 300, 2500)]
    rng.shuffle(subjects)
    words = words_of(queries, masks=random_masks(rng, queries), **options)
    return words, source_of(subjects, random_masks(rng, subjects))
