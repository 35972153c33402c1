"""Seeded random proteins, and the set-up that tests of the engine's stages share."""

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend, available_backends
from cyblast.core.engine import Engine
from cyblast.core.letters.alphabet import decode, encode
from cyblast.core.letters.masking import masked_proteins
from cyblast.core.options import DatabaseSize, SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.seqsrc import MemorySeqSrc
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stats.parameters import Parameters

VECTOR_BACKENDS = [name for name in available_backends() if name != "scalar"]
BACKGROUND = scoring_system().background_frequencies

# A real pair, of which BLAST+'s segments, seed, alignment and statistics are known.
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGEGLYTHMKALRPDEDRLS"
SUBJECT = "MKKSFIHQQEEISFVKNTFTQYLIAKLDVVEVQGPILSKVGDGMQDIENPVSVNVLKIPNATFEVVHSLAKWKAAARHTLARFGFNEGEGLVVNMKALRPDEDSLD"


def random_protein(rng, length):
    return decode(bytes(rng.choices(range(len(BACKGROUND)), BACKGROUND, k=length)))


def mutant(rng, protein, substitutions=0.3, indels=0.03):
    letters = []
    for letter in protein:
        chance = rng.random()
        if chance < indels / 2:
            continue
        if chance < indels:
            letters.append(random_protein(rng, rng.choice([1, 1, 2, 5, 20])))
        letters.append(random_protein(rng, 1) if rng.random() < substitutions else letter)
    return "".join(letters) or "A"


def awkward_protein(rng, length):
    """With repeats, runs and the letters beyond the standard twenty."""
    letters = ""
    while len(letters) < length:
        kind = rng.random()
        if kind < 0.15:
            letters += random_protein(rng, rng.randint(1, 4)) * rng.randint(2, 12)
        elif kind < 0.3:
            letters += rng.choice("BZJUOX*") * rng.choice([1, 1, 4])
        else:
            letters += random_protein(rng, rng.randint(5, 60))
    return letters[:length]


def block_of(proteins, masks=None):
    block = SequenceBlk()
    for index, protein in enumerate(proteins):
        block.append(encode(protein), (masks or {}).get(index, ()))
    return block


def source_of(proteins, masks=None):
    return MemorySeqSrc(block_of(proteins, masks))


def size_of(subjects):
    lengths = [len(subject) for subject in subjects]
    return DatabaseSize(sum(lengths), len(lengths), max(min(lengths), 10))


def prepare(queries, size, matrix="BLOSUM62", masks=None, **options):
    """The Parameters and QueryInfo of a search. Masks are soft."""
    parameters = Parameters(SearchOptions(**options), scoring_system(matrix), size)
    contexts = QueryInfo(masked_proteins(block_of(queries, masks), None, soft=True))
    parameters.apply_to(contexts)
    return parameters, contexts


def search(queries, subjects, backend=None, size=None, **options):
    """The Alignments of each query."""
    source = source_of(subjects)
    engine = Engine(SearchOptions(**options), scoring_system(), source, size or size_of(subjects), Backend(backend))
    return engine.search(block_of(queries)).alignments


def box(hsp):
    return hsp["query_start"], hsp["query_stop"], hsp["subject_start"], hsp["subject_stop"]


def score_of_rows(query_row, subject_row, scoring):
    score, scores, previous = 0, scoring.scores, None
    for a, b in zip(query_row, subject_row, strict=True):
        gap = "query" if a == "-" else "subject" if b == "-" else None
        if gap:
            score -= scoring.gap_extend + (scoring.gap_open if gap != previous else 0)
        else:
            score += scores[encode(a)[0]][encode(b)[0]]
        previous = gap
    return score
