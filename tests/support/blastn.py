"""Nucleotide searches straight through the engine, with the defaults of blastn's tasks."""

from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.api.threads import thread_team
from cyblast.core.backend import Backend
from cyblast.core.division.work import Watcher
from cyblast.core.engine import Engine
from cyblast.core.letters.packed import PackedSeqSrc
from cyblast.core.options import DatabaseSize, NucleotideOptions, SearchOptions, Template
from cyblast.core.programs.program import program_for
from support.nucleotides import QUERY, SUBJECT, block_of, encode, reverse_complement  # noqa: F401
from support.nucleotides import random_dna as random_bases  # noqa: F401

COMMON = {"composition_mode": 0, "soft_masking": True, "gap_trigger": 27, "window_size": 0, "chunk_size": 10**6}
XDROP = {"greedy": False, "xdrop_ungap": 20, "xdrop_gap": 30, "xdrop_gap_final": 100, "scores": (2, -3, (5, 2))}
TASKS = {
    "megablast": {
        "word_size": 28,
        "xdrop_ungap": 0,
        "xdrop_gap": 25,
        "xdrop_gap_final": 100,
        "scores": (1, -2, (0, 0)),
    },
    "blastn": XDROP | {"word_size": 11, "diagonal_separation": 50},
    "blastn-short": XDROP | {"word_size": 7, "diagonal_separation": 50, "scores": (1, -3, (5, 2))},
    "dc-megablast": XDROP | {"word_size": 11, "window_size": 40, "template": Template("coding", 18)},
}


def diverged(rng, bases, substitutions, indels=0.0):
    changed = (rng.choice("ACGT") if rng.random() < substitutions else base for base in bases)
    return "".join(rng.choice(["", base + "T"]) if rng.random() < indels else base for base in changed)


def arguments(subjects, task, backend=None, subject_ranges=(), **changes):
    """What Engine and program_for take. `subject_ranges` are the masks of every subject."""
    given = COMMON | TASKS[task] | changes
    reward, penalty, gaps = given.pop("scores")
    nucleotide = NucleotideOptions(**{name: given.pop(name) for name in NucleotideOptions._fields if name in given})
    options, source = SearchOptions(nucleotide=nucleotide, **given), PackedSeqSrc()
    for bases in subjects:
        source.append(encode(bases), subject_ranges)
    size = DatabaseSize(sum(map(len, subjects)), len(subjects))
    return (
        options,
        nucleotide_scoring(reward, penalty, gaps if options.gapped else None),
        source,
        size,
        Backend(backend),
    )


def prepare(queries, subjects, task, **changes):
    """The Program and the QueryInfo of a search."""
    program = program_for(*arguments(subjects, task, **changes))
    contexts = program.contexts(block_of(queries))
    program.parameters.apply_to(contexts)
    return program, contexts


def search(queries, subjects, task, threads=1, **changes):
    engine = Engine(*arguments(subjects, task, **changes))
    return engine.search(block_of(queries), thread_team(threads, Watcher())).alignments
