"""What the cases of all programs share. Paths are relative to ROOT."""

import re
import shlex
from pathlib import Path

from Bio.SeqIO.FastaIO import SimpleFastaParser

import ncbi

Records = list[tuple[str, str]]

ROOT = Path(__file__).resolve().parents[2]
INPUTS = "tests/expected/inputs"
SCRATCH = "$TMP"  # in a command, an empty folder of its own
BRIEF = "-outfmt '6 sacc score evalue qstart qend sstart send nident gaps'"
DESCRIPTIVE = (
    "qseqid qgi qacc qaccver qlen sseqid sallseqid sgi sallgi sacc saccver sallacc slen frames qframe sframe sstrand "
    "qstart qend sstart send staxid staxids ssciname scomname sblastname sskingdom stitle salltitles qcovus"
)
COUNTS = "score bitscore length pident nident mismatch positive ppos gapopen gaps qcovs qcovhsp btop"
# What differs between two runs of the same command follows one of these, up to the end of the line or a tab.
VOLATILE = re.compile(r"(Posted date: |^Date: |current time: |sequences in |\tCL:)[^\t\n]*", re.MULTILINE)


def transcript(warnings: str, output: str, scratch: Path) -> str:
    """What a command printed, as it is stored."""
    text = "".join(f"! {line}\n" for line in warnings.splitlines()) + output
    return VOLATILE.sub(r"\1...", text.replace(str(scratch), SCRATCH))


def steps(case: str, scratch: Path) -> list[list[str]]:
    """The words of each command of a case."""
    return [[word.replace(SCRATCH, str(scratch)) for word in shlex.split(step)] for step in case.split(" && ")]


def command(program: str, flags: str, *, query: str, database: str, subject: str = "") -> str:
    """Searches `subject` if there is one, and by default reports briefly."""
    against = f"-subject {subject}" if subject else f"-db {database}"
    return f"{program} -query {query} {against} {flags} {'' if '-outfmt' in flags else BRIEF}"


def read_fasta(path: str) -> Records:
    with (ROOT / path).open() as stream:
        return list(SimpleFastaParser(stream))  # type: ignore[no-untyped-call]


def striped(letters: str, period: int = 50, masked: int = 15) -> str:
    return "".join(letter.lower() if at % period >= period - masked else letter for at, letter in enumerate(letters))


def salted(letters: str, step: int, salt: str) -> str:
    return "".join(salt[at // step % len(salt)] if at % step == 0 else letter for at, letter in enumerate(letters))


def store_masked_database(fasta: str, name: str, kind: str, scratch: Path) -> None:
    """A database whose masks are the lower-case runs of a FASTA file."""
    masks = scratch / f"{kind}.masks"
    ncbi.extract_masks(ROOT / fasta, masks)
    flags = ("-blastdb_version", "4", "-title", "masked", "-mask_data", str(masks), "-mask_id", "lower")
    ncbi.make_database(ROOT / fasta, ROOT / name, kind, *flags)
