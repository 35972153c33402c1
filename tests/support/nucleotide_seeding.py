"""Nucleotide seeding problems, on which the scanner must find what its plain twin finds."""

from cyblast.core.backend import Backend
from cyblast.core.letters.packed import masks_of
from cyblast.core.seeding.na_queries import PackedQueries
from cyblast.core.seeding.na_seeding import NucleotideSeeding
from cyblast.core.seeding.na_word_rule import word_rule
from support.nucleotides import encode, mutant, prepare, random_dna, repetitive_dna, reverse_complement, source_of
from support.plain_seeding import PlainSeeder


class Problem:
    """`width` stands in for a batch of the size that gives BLAST+ such a table."""

    def __init__(self, queries, subjects, subject_ranges=None, width=None, **settings):
        self.parameters, self.queries = prepare(queries, **settings)
        self.subjects, self.source = subjects, source_of(subjects, subject_ranges)
        self.packed, self.whole = PackedQueries(self.queries), range(len(self.queries))
        self.rule = word_rule(self.parameters.options, *self.packed.extent())
        if width:
            self.rule = self.rule._replace(width=width, compact=False)

    def seeding(self, backend=None):
        return NucleotideSeeding(self.parameters.options, self.parameters.scoring, Backend(backend), 10**6)

    def scanner(self, layout, backend=None):
        return self.seeding(backend).seeders(self.packed, self.whole, self.rule, layout)()

    def segments(self, part=None):
        """By the table that a search would choose."""
        return sorted(
            self.seeding().prepare(self.queries, self.whole if part is None else part)().segments(self.source)
        )

    def expected(self):
        subjects = [(encode(dna), masks_of(self.source, oid)) for oid, dna in enumerate(self.subjects)]
        return PlainSeeder(self.queries, self.rule, self.parameters.scoring).segments(subjects)


def random_masks(rng, sequences):
    masks = {}
    for index, dna in enumerate(sequences):
        starts = rng.choices(range(len(dna)), k=rng.choice([0, 0, 1, 4])) if dna else []
        masks[index] = [(start, min(start + rng.choice([1, 2, 3, 8, 30]), len(dna))) for start in starts]
    return masks


def random_problem(rng, lengths=(0, 3, 12, 30, 70, 260), **settings):
    """With flawed queries, and subjects that match them in part, on either strand, and across their ends."""
    genes = [repetitive_dna(rng, length) for length in [*rng.choices(lengths, k=rng.randint(1, 4)), max(lengths)]]
    rng.shuffle(genes)
    subjects = [mutant(rng, gene, rng.choice([0, 0.01, 0.06, 0.2]), rng.choice([0, 0.02])) for gene in genes]
    subjects += [
        random_dna(rng, rng.randrange(50)) + reverse_complement(mutant(rng, "".join(genes), 0.1, 0.01)),
        mutant(rng, "".join(gene + "T" + reverse_complement(gene) + "T" for gene in genes), 0.03),
        *(repetitive_dna(rng, length) for length in (0, 5, 300)),
    ]
    rng.shuffle(subjects)
    queries = [mutant(rng, gene, 0, 0, rng.choice([0, 0, 0.005, 0.04])) for gene in genes]
    if rng.random() < 0.2:
        queries.insert(rng.randrange(len(queries)), "N" * 20)
    settings = {
        "strands": rng.choice([(1, -1), (1, -1), (1,), (-1,)]),
        "subject_masks": rng.choice(["lower_case", "soft", "hard"]),
        "soft_masking": rng.random() < 0.8,
        "evalue": rng.choice([10, 10, 1e5]),
        **settings,
    }
    return Problem(queries, subjects, random_masks(rng, subjects), masks=random_masks(rng, queries), **settings)
