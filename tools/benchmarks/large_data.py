"""Large databases, made of mutated copies of the real ones. cyblast formats them, since it is faster at that."""

import subprocess
from collections.abc import Iterable, Iterator
from pathlib import Path

import numpy as np

from benchmarks.data import Record, read, write

MUTATION_RATE = 0.02
BASES, RESIDUES = b"ACGT", b"ACDEFGHIKLMNPQRSTVWY"
MOST_COPIES = 92  # of the genomes: more than 2**32 bases
VOLUME_SIZE = "300MB"
QUERY_LENGTH = 2000


def prepare(data: Path) -> None:
    folder = data / "large"
    folder.mkdir(exist_ok=True)
    proteins, genomes = read(data / "uniprot.fa"), read(data / "genomes.fa")
    _format(folder / "uniprot10", "prot", _copies(proteins, range(10), RESIDUES))
    _format(folder / "genomes10", "nucl", _copies(genomes, range(10), BASES))
    _format(folder / f"genomes{MOST_COPIES}", "nucl", _copies(genomes, range(MOST_COPIES), BASES))
    *_, (title, last) = _copies(genomes, [MOST_COPIES - 1], BASES)
    write(folder / "last.fa", [(title, last[-QUERY_LENGTH:])])


def _copies(records: list[Record], numbers: Iterable[int], alphabet: bytes) -> Iterator[Record]:
    """Each copy's number seeds its mutations."""
    original = np.frombuffer("".join(letters for _, letters in records).encode(), np.uint8)
    for number in numbers:
        rng, mutant, count = np.random.default_rng(number), original.copy(), int(MUTATION_RATE * len(original))
        mutant[rng.integers(len(original), size=count)] = rng.choice(np.frombuffer(alphabet, np.uint8), count)
        text, start = mutant.tobytes().decode(), 0
        for index, (_, letters) in enumerate(records):
            yield f"copy{number}_{index}", text[start : start + len(letters)]
            start += len(letters)


def _format(name: Path, kind: str, records: Iterable[Record]) -> None:
    flags = ["-dbtype", kind, "-in", "-", "-out", str(name), "-title", name.name, "-max_file_sz", VOLUME_SIZE]
    with subprocess.Popen(
        ["cyblast", "makeblastdb", *flags], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL
    ) as maker:
        assert maker.stdin is not None
        maker.stdin.writelines(f">{title}\n{letters}\n".encode() for title, letters in records)
    if maker.returncode:
        raise SystemExit(f"{name} could not be made")
