"""What counts as a nucleotide word in one batch of queries.

BLAST+ picks the shape of its lookup table by the size of the batch, and that shape shows in a few results. It is
therefore part of the rule, whatever table the search really uses.
"""

from cyblast.core.options import SearchOptions
from cyblast.core.tuples import NamedTuple

# By letters that must match and length: the coding and the optimal template.
TEMPLATES = {
    (11, 16): ("1101101101101101", "1110010110110111"),
    (12, 16): ("1111101101101101", "1110110110110111"),
    (11, 18): ("101101100101101101", "111010010110010111"),
    (12, 18): ("101101101101101101", "111010110010110111"),
    (11, 21): ("100101100101100101101", "111010010100010010111"),
    (12, 21): ("100101101101100101101", "111010010110010010111"),
}

# By word size: each width of BLAST+'s table, and the batch size from which it is used.
LOOKUP_WIDTHS = {
    7: {6: 0, 7: 250},
    8: {7: 0, 8: 8500},
    9: {7: 0, 8: 1250, 9: 21_000},
    10: {7: 0, 8: 1250, 9: 8500, 10: 18_000},
    11: {8: 0, 10: 12_000, 11: 180_000},
    12: {8: 0, 9: 8500, 10: 18_000, 11: 60_000, 12: 900_000},
    13: {8: 0, 11: 8500, 12: 300_000},  # and all longer words
}
WIDEST_SMALL_TABLE = 8
COMPACT_LIMIT = 32_767
ENDLESS = 1 << 24  # longer than any chunk of a subject, so longer words and windows behave the same


class NucleotideWordRule(NamedTuple):
    """A word grows from a hit of `width` letters; such hits are looked for every `size - width + 1` letters."""

    size: int  # of a template, its whole length
    width: int
    compact: bool  # growing a hit takes each ambiguous query letter for the base in the low bits of its code
    templates: tuple[str, ...]
    window: int  # 0 selects the one-hit method
    off_diagonal_range: int
    subject_masks: str

    @property
    def lists_fall(self) -> bool:
        """Whether the hits of one subject position come by falling query position."""
        return self.width > WIDEST_SMALL_TABLE


def word_rule(options: SearchOptions, batch_size: int, last_position: int) -> NucleotideWordRule:
    """The two figures are those of `PackedQueries.extent`."""
    assert options.nucleotide is not None
    size, window = min(options.word_size, ENDLESS), min(options.window_size, ENDLESS)
    template = options.nucleotide.template
    templates: tuple[str, ...] = ()
    if template:
        coding, optimal = TEMPLATES[size, template.length]
        templates = {"coding": (coding,), "optimal": (optimal,)}.get(template.kind, (coding, optimal))
        size = width = template.length
    else:
        widths = LOOKUP_WIDTHS.get(min(size, max(LOOKUP_WIDTHS)), {size: 0})
        width = max(width for width, least in widths.items() if batch_size >= least)
    compact = width <= WIDEST_SMALL_TABLE and batch_size < COMPACT_LIMIT and last_position <= COMPACT_LIMIT
    off_diagonal_range = max(min(options.nucleotide.off_diagonal_range, window - size), 0)
    return NucleotideWordRule(size, width, compact, templates, window, off_diagonal_range, options.subject_masks)
