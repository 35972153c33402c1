"""Genes with planted frame shifts, and the out-of-frame recurrence written as plainly as it can be."""

from itertools import groupby, product
from math import inf

from Bio.Data.CodonTable import standard_dna_table
from Bio.Seq import translate

from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET, encode
from cyblast.core.letters.masking import masked_frames
from cyblast.core.letters.translate import FRAMES, GeneticCode
from cyblast.core.query_info import QueryInfo
from cyblast.core.sequence import SequenceBlk

CODONS = standard_dna_table.forward_table
STANDARD_CODE = translate("".join(map("".join, product("TCAG", repeat=3))))
GENETIC_CODE = GeneticCode(STANDARD_CODE)


def frames_of(bases):
    block = SequenceBlk(alphabet=NUCLEOTIDE_ALPHABET)
    block.append(NUCLEOTIDE_ALPHABET.encode(bases))
    return QueryInfo(masked_frames(block, GENETIC_CODE, None, True, (1, -1)), FRAMES, [len(bases)])


def gene_for(rng, protein):
    return "".join(rng.choice([codon for codon in CODONS if CODONS[codon] == residue]) for residue in protein)


def shifted(gene, shifts):
    """`shifts` maps a position to the number of bases to insert there, or to delete if it is negative."""
    for position, count in sorted(shifts.items(), reverse=True):
        gene = gene[:position] + "C" * max(count, 0) + gene[position - min(count, 0) :]
    return gene


def all_codons(bases):
    """The residue that starts at each base."""
    frames = [translate(bases[start : len(bases) - (len(bases) - start) % 3]) for start in range(3)]
    return "".join(frames[base % 3][base // 3] for base in range(len(bases) - 2))


def outward(scoring, residues, codons, drop, penalty):
    """The best score, its cell, and its moves from the origin. `codons[j - 3]` ends with the j-th base."""
    scores, opening, extension = scoring.scores, scoring.gap_open, scoring.gap_extend
    first_letter = opening + extension
    residues, codons = encode(residues), encode(codons)
    dead = (-inf, None)  # a score, and its path as nested pairs; max() keeps the first of equals
    h, v, g = {(0, 0): (0, None)}, {}, {}

    def after(table, i, j, gain, *moves):
        score, path = table.get((i, j), dead)
        return score + gain, (path, moves)

    def best_of(*ways):
        return max(ways, key=lambda way: way[0])

    for k in range(1, min((len(codons) + 2) // 3, (drop - opening) // extension)):
        h[0, 3 * k] = -opening - k * extension, (None, [("D", k)])
    best, end = 0, (0, 0)
    for i in range(1, len(residues) + 1):
        for j in range(len(codons) + 3):
            match = scores[residues[i - 1]][codons[j - 3]] if j >= 3 else -inf
            pairs = [after(h, i - 1, j - 3, match, ("M", 1))]
            for d in (2, 4, 1, 5):
                if i > 1 and j > d:
                    pairs.append(after(h, i - 1, j - d, match - penalty, ("F", d - 3), ("M", 1)))
            down = best_of(after(v, i - 1, j, -extension, ("I", 1)), after(h, i - 1, j, -first_letter, ("I", 1)))
            along = best_of(after(g, i, j - 3, -extension, ("D", 1)), after(h, i, j - 3, -first_letter, ("D", 1)))
            cell = best_of(*pairs, down, along)
            if cell[0] >= best - drop:
                h[i, j], v[i, j], g[i, j] = cell, down, along
            if cell[0] > best:
                best, end = cell[0], (i, j)
    moves, path = [], h[end][1]
    while path:
        path, last = path
        moves[:0] = last
    return best, end, moves


def plain_extension(scoring, protein, codons, seed, drop, penalty):
    """As `FrameShiftAligner.extend_seed`, but gaps at the ends stay."""
    residue, base = seed[0] + 1, seed[1] + 3
    left, (up, back), before = outward(scoring, protein[:residue][::-1], codons[: base - 2][::-1], drop, penalty)
    right, (down, on), after = outward(scoring, protein[residue:], codons[base:], drop, penalty)
    runs = groupby(before[::-1] + after, key=lambda move: move[0])
    path = [(kind, sum(count for _, count in run)) for kind, run in runs]
    return (left + right, residue - up, residue + down, base - back, base + on), path
