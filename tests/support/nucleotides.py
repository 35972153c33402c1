"""Seeded random DNA, and the set-up that tests of the nucleotide stages share. Sequences are strings."""

from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET
from cyblast.core.letters.masking import masked_nucleotides
from cyblast.core.letters.packed import PackedSeqSrc
from cyblast.core.options import DatabaseSize, NucleotideOptions, SearchOptions
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk
from cyblast.core.stats.na_parameters import NucleotideParameters

encode = NUCLEOTIDE_ALPHABET.encode
AMBIGUOUS = "RYMKWSBDHVN"
COMPLEMENTS = str.maketrans("ACGT" + AMBIGUOUS, "TGCAYRKMWSVHDBN")

# A real pair, of which BLAST+'s segments, alignment and statistics are known.
QUERY = "GCCCTAGTATTCTTAAGGTTTCCGTAGAAAATGATAAGAGCTTATTGCAGTTGAAAGGGTTGCGAAAATCAAGGGGCGTTTTCTTATTTTT"
SUBJECT = "GCCCTAGTATTCTTAAGGTTTCCGTAGAAAATGATAAAGAGCTTATTGAAGTTGAAAGGGGCGAAAATCAAGGGGCGTTTTCTTATTTTT"


def random_dna(rng, length):
    return "".join(rng.choices("ACGT", k=length))


def repetitive_dna(rng, length):
    """With a tandem repeat now and then."""
    letters = ""
    while len(letters) < length:
        is_repeat = rng.random() < 0.2
        letters += random_dna(rng, rng.randint(1, 5)) * rng.randint(2, 12) if is_repeat else random_dna(rng, 40)
    return letters[:length]


def reverse_complement(dna):
    return dna.translate(COMPLEMENTS)[::-1]


def mutant(rng, dna, substitutions=0.05, indels=0.0, ambiguity=0.0):
    """The three are rates for each letter."""
    letters = []
    for letter in dna:
        if rng.random() < indels:
            letters.append(rng.choice(["", letter + random_dna(rng, rng.choice([1, 1, 2, 5]))]))
        elif rng.random() < ambiguity:
            letters.append(rng.choice(AMBIGUOUS))
        else:
            letters.append(rng.choice("ACGT") if rng.random() < substitutions else letter)
    return "".join(letters)


def block_of(sequences, masks=None):
    block = SequenceBlk(alphabet=NUCLEOTIDE_ALPHABET)
    for index, dna in enumerate(sequences):
        block.append(encode(dna), (masks or {}).get(index, ()))
    return block


def source_of(sequences, masks=None):
    source = PackedSeqSrc()
    for index, dna in enumerate(sequences):
        source.append(encode(dna), (masks or {}).get(index, ()))
    return source


def options_of(**settings):
    """Takes the fields of both SearchOptions and NucleotideOptions. The defaults are those of the task blastn."""
    own = {name: settings.pop(name) for name in NucleotideOptions._fields if name in settings}
    nucleotide = NucleotideOptions(**{"dust": None, "greedy": False, "diagonal_separation": 50, **own})
    defaults = SearchOptions(
        word_size=11,
        window_size=0,
        xdrop_ungap=20.0,
        xdrop_gap=30.0,
        xdrop_gap_final=100.0,
        gap_trigger=27.0,
        composition_mode=0,
        soft_masking=True,
        chunk_size=1_000_000,
        nucleotide=nucleotide,
    )
    return defaults._replace(**settings)


def prepare(queries, size=None, masks=None, scores=(2, -3), gaps=(5, 2), **settings):
    """The parameters and the QueryInfo of a search."""
    options = options_of(**settings)
    scoring, strands = nucleotide_scoring(*scores, gaps if options.gapped else None), options.nucleotide.strands
    parameters = NucleotideParameters(options, scoring, size or DatabaseSize(10**7, 100))
    block = masked_nucleotides(block_of(queries, masks), None, options.soft_masking, strands)
    contexts = QueryInfo(block, strands)
    parameters.apply_to(contexts)
    return parameters, contexts
