"""The standard genetic code, by way of Biopython."""

from itertools import product

from Bio.Seq import reverse_complement, translate

CODONS = ["".join(bases) for bases in product("TCAG", repeat=3)]
STANDARD = translate("".join(CODONS))


def plain_frame(dna, frame):
    bases = (dna if frame > 0 else reverse_complement(dna))[abs(frame) - 1 :]
    return translate(bases[: len(bases) // 3 * 3])


def gene_of(protein):
    return "".join(CODONS[STANDARD.index(letter)] for letter in protein)
