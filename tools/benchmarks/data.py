"""The benchmark's real sequences, taken from the example data in four Debian packages."""

import gzip
import random
import shutil
import subprocess
import tempfile
from collections.abc import Iterable
from pathlib import Path

import ncbi

Record = tuple[str, str]

SWISSPROT = "metastudent-data", "usr/share/metastudent-data/dataset_201401/BPO"
UNIPROT = "mmseqs2-examples", "usr/share/doc/mmseqs2/example-data"
GENOMES = "ragout-examples", "usr/share/doc/ragout/examples"
RRNA = "microbiomeutil-data", "usr/share/microbiomeutil-data/RESOURCES"

# Random pieces of one genome, by file: their name, which seeds the draw, their number and their length.
PIECES = {
    "genes500.fa": ("gene", 500, 1000),
    "reads20k.fa": ("read", 20_000, 150),
    "primers.fa": ("primer", 50, 22),
    "region.fa": ("region", 1, 30_000),
}
BEGINNINGS = {"genome100k.fa": 100_000, "genome300k.fa": 300_000, "genome1m.fa": 1_000_000}  # of the same genome


def prepare(data: Path) -> None:
    """Write the databases and queries that the benchmark's cases name. Installs nothing."""
    data.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=data) as scratch:
        _prepare_proteins(data, _download(*SWISSPROT, Path(scratch)), _download(*UNIPROT, Path(scratch)))
        _prepare_genomes(data, _download(*GENOMES, Path(scratch)))
        _prepare_rrna(data, _download(*RRNA, Path(scratch)))


def _prepare_proteins(data: Path, swissprot: Path, uniprot: Path) -> None:
    for extension in ("pin", "phr", "psq"):
        shutil.copyfile(swissprot / f"goasp.fasta.{extension}", data / f"sprot.{extension}")
    write_database(data / "uniprot", read(uniprot / "DB.fasta.gz"), "prot", "-parse_seqids")
    queries = read(uniprot / "QUERY.fasta.gz")
    write(data / "protein.fa", [next(query for query in queries if 300 <= len(query[1]) <= 400)])
    for count in (10, 100):
        write(data / f"proteins{count}.fa", queries[:count])


def _prepare_genomes(data: Path, folder: Path) -> None:
    references = sorted(folder.glob("*/references/*.fasta.gz"))
    write_database(data / "genomes", (record for path in references for record in read(path)), "nucl")
    write(data / "contigs.fa", read(folder / "S.Aureus/usa300_contigs.fasta.gz"))
    ((_, genome),) = read(folder / "H.Pylori/references/Puno120.fasta.gz")
    write(data / "relative.fa", read(folder / "H.Pylori/references/G27.fasta.gz"))
    for file, length in BEGINNINGS.items():
        write(data / file, [(f"Puno120:1-{length}", genome[:length])])
    for file, (name, count, length) in PIECES.items():
        rng = random.Random(name)
        starts = (rng.randrange(len(genome) - length) for _ in range(count))
        write(data / file, ((f"{name}{number}", genome[at : at + length]) for number, at in enumerate(starts, 1)))


def _prepare_rrna(data: Path, folder: Path) -> None:
    """No query is in the database."""
    genes = [(" ".join(title.split()[:4]), letters.upper()) for title, letters in read(folder / "rRNA16S.gold.fasta")]
    write_database(data / "rrna", genes[1::2], "nucl")
    write(data / "rrna50.fa", genes[::100][:50])


def _download(package: str, folder: str, scratch: Path) -> Path:
    subprocess.run(["apt-get", "download", package], cwd=scratch, check=True)
    (archive,) = scratch.glob(f"{package}_*.deb")
    subprocess.run(["dpkg-deb", "--extract", archive, scratch], check=True)
    return scratch / folder


def read(path: Path) -> list[Record]:
    content = gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()
    records = (text.partition("\n") for text in content.decode().removeprefix(">").split("\n>"))
    return [(title.strip(), "".join(lines.split())) for title, _, lines in records]


def write(path: Path, records: Iterable[Record]) -> None:
    with path.open("w") as fasta:
        fasta.writelines(f">{title}\n{letters}\n" for title, letters in records)


def write_database(name: Path, records: Iterable[Record], kind: str, *flags: str) -> None:
    write(name.with_suffix(".fa"), records)
    ncbi.make_database(name.with_suffix(".fa"), name, kind, *flags)
