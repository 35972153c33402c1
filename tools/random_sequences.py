"""Small random inputs that provoke BLAST's rules: families of mutants of real sequences, with awkward members."""

import random
import sys
from itertools import product
from pathlib import Path
from typing import NamedTuple

from Bio.SeqIO.FastaIO import SimpleFastaParser

Records = list[tuple[str, str]]  # headers and letters


class Molecule(NamedTuple):
    dbtype: str
    letters: str
    unknown: str
    ambiguous: str
    divergences: tuple[float, ...]  # shares of changed letters, up to where hits are barely found
    lengths: tuple[int, ...]


PROTEIN = Molecule("prot", "ACDEFGHIKLMNPQRSTVWY", "X", "BZJUOX*", (0, 0.02, 0.05, 0.2, 0.4, 0.6), (25, 80, 250, 600))
NUCLEOTIDE = Molecule("nucl", "ACGT", "N", "RYMKWSBDHVNNNN", (0, 0.01, 0.03, 0.08, 0.15, 0.3), (40, 150, 500, 1500))

COMPLEMENTS = str.maketrans("ACGTRYMKBDHV", "TGCAYRKMVHDB")
HEADERS = ("{}", "{} a title", "lcl|{} a title, [with] signs", "gnl|random|{}", "gi|{1}|ref|NP_{1:06}.2| from RefSeq")


def read_fasta(path: Path) -> Records:
    with path.open() as stream:
        return list(SimpleFastaParser(stream))  # type: ignore[no-untyped-call]


def write_fasta(path: Path, records: Records) -> None:
    path.write_text("".join(f">{header}\n{letters}\n" for header, letters in records))


def real_sequences(folder: Path, molecule: Molecule) -> list[str]:
    """The sequences of that molecule in the folder's FASTA files."""
    sequences = [letters.upper() for path in sorted(folder.glob("*.f*a")) for _, letters in read_fasta(path)]
    found = [letters for letters in sequences if letters and _molecule_of(letters) == molecule]
    return found or sys.exit(f"{folder} has no FASTA file with sequences of type {molecule.dbtype}")


def _molecule_of(letters: str) -> Molecule:
    return NUCLEOTIDE if set(letters) <= set(NUCLEOTIDE.letters + NUCLEOTIDE.ambiguous) else PROTEIN


class Family:
    """A few stretches of real sequences, and an endless supply of their descendants."""

    def __init__(self, rng: random.Random, molecule: Molecule, real: list[str]) -> None:
        self.rng, self.molecule, self.real = rng, molecule, real
        self.ancestors = [self._stranger() for _ in range(rng.randint(1, 3))]
        self.ancestors = [self._with_repeat(letters) if rng.random() < 0.4 else letters for letters in self.ancestors]
        self.oddity = rng.choice((0, 0.1, 0.3))  # the chance of each kind of awkwardness

    def members(self, count: int) -> list[str]:
        members: list[str] = []
        while len(members) < count:
            members.append(self.rng.choice(members) if members and self.rng.random() < 0.1 else self.member())
        return members

    def member(self) -> str:
        rng = self.rng
        if rng.random() < self.oddity / 3:
            return self._degenerate()
        letters = "".join(self.segment() for _ in range(rng.choice((1, 1, 1, 2, 4))))
        for spoil in (self._with_repeat, self._with_ambiguity, self.with_lower_case):
            if rng.random() < self.oddity:
                letters = spoil(letters)
        return letters

    def giant(self, length: int, boundary: int) -> str:
        """Mostly noise, with members scattered in it and one across the boundary."""
        alphabet = (self.molecule.letters * 256).encode()[:256]
        letters = bytearray(self.rng.randbytes(length).translate(alphabet))
        for middle in (*(self.rng.randrange(length) for _ in range(5)), boundary + self.rng.randint(-150, 150)):
            member = self.with_lower_case(self.member()).encode()
            start = max(middle - len(member) // 2, 0)
            letters[start : start + len(member)] = member
        return letters.decode()

    def named(self, prefix: str, sequences: list[str]) -> Records:
        header = self.rng.choice(HEADERS).replace("{}", "{0}")
        first = self.rng.randrange(1, 900_000)
        return [(header.format(f"{prefix}{at}", first + at), letters) for at, letters in enumerate(sequences, 1)]

    def segment(self) -> str:
        rng = self.rng
        letters = rng.choice(self.ancestors) if rng.random() < 0.85 else self._stranger()
        if rng.random() < 0.4:
            letters = self._part(letters, rng.randint(1, len(letters)))
        letters = self._mutant(letters, rng.choice(self.molecule.divergences))
        return letters.translate(COMPLEMENTS)[::-1] if self.molecule == NUCLEOTIDE and rng.random() < 0.4 else letters

    def _stranger(self) -> str:
        return self._part(self.rng.choice(self.real), self.rng.choice(self.molecule.lengths))

    def _degenerate(self) -> str:
        length = self.rng.randint(1, 40)
        short = self._part(self.ancestors[0], length)
        return self.rng.choice(("", short, short[:3], short.lower(), self.molecule.unknown * length, self._repeat()))

    def _part(self, letters: str, length: int) -> str:
        start = self.rng.randint(0, max(len(letters) - length, 0))
        return letters[start : start + length]

    def _noise(self, length: int, alphabet: str = "") -> str:
        return "".join(self.rng.choices(alphabet or self.molecule.letters, k=length))

    def _mutant(self, letters: str, divergence: float) -> str:
        rng, gap_share = self.rng, self.rng.choice((0, 0.05, 0.3))
        for _ in range(round(divergence * len(letters))):
            gap = rng.choice((1, 1, 1, 2, 3, 12))
            removed, added = rng.choice(((gap, 0), (0, gap))) if rng.random() < gap_share else (1, 1)
            letters = self._spliced(letters, removed, self._noise(added))
        return letters

    def _spliced(self, letters: str, removed: int, added: str) -> str:
        at = self.rng.randint(0, len(letters))
        return letters[:at] + added + letters[at + removed :]

    def _repeat(self) -> str:
        """A tandem repeat, or a stretch of few letters."""
        unit, length = self._noise(self.rng.choice((1, 2, 3, 7, 20))), self.rng.choice((8, 15, 40, 100))
        repeat = (unit * length)[:length] if self.rng.random() < 0.7 else self._noise(length, unit)
        return self._mutant(repeat, self.rng.choice((0, 0.05)))

    def _with_repeat(self, letters: str) -> str:
        return self._spliced(letters, 0, self._repeat())

    def _with_ambiguity(self, letters: str) -> str:
        for _ in range(self.rng.choice((1, 3, 1 + len(letters) // 25))):
            letters = self._spliced(letters, 1, self._noise(1, self.molecule.ambiguous))
        run = self.rng.choice((0, 0, 4, 30))
        return self._spliced(letters, run, self.molecule.unknown * run)

    def with_lower_case(self, letters: str) -> str:
        for _ in range(self.rng.choice((1, 2, 6))):
            start = self.rng.randint(0, len(letters)) if self.rng.random() < 0.9 else 0
            stop = start + self.rng.choice((1, 2, 5, 20, 80))
            letters = letters[:start] + letters[start:stop].lower() + letters[stop:]
        return letters


class CodingFamily(Family):
    """Genes for the members of a family of proteins, on either strand, some with introns and frame shifts."""

    def __init__(self, proteins: Family, genetic_code: str) -> None:
        self.rng, self.molecule, self.oddity, self.proteins = proteins.rng, NUCLEOTIDE, proteins.oddity, proteins
        self.codons: dict[str, list[str]] = {}
        for bases, residue in zip(product("TCAG", repeat=3), genetic_code, strict=True):
            self.codons.setdefault(residue, []).append("".join(bases))
        self.ancestors = [self._encoded(letters) for letters in proteins.ancestors]

    def segment(self) -> str:
        rng, gene = self.rng, self._encoded(self.proteins.segment())
        for _ in range(rng.choice((0, 0, 1, 3))):
            gene = self._spliced(gene, 0, self._noise(rng.choice((1, 2, 30, 100, 125, 400))))
        gene = self._noise(rng.choice((0, 1, 2, 50))) + gene + self._noise(rng.choice((0, 1, 2, 50)))
        return gene.translate(COMPLEMENTS)[::-1] if rng.random() < 0.5 else gene

    def _encoded(self, protein: str) -> str:
        """Most residues take their first codon, so that related genes are also alike in their other frames."""
        synonyms = (self.codons.get(residue, ["NNN"]) for residue in protein)
        return "".join(codons[0] if self.rng.random() < 0.6 else self.rng.choice(codons) for codons in synonyms)
