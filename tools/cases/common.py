"""What the cases of all programs share. Paths are relative to ROOT."""

from pathlib import Path

from Bio.SeqIO.FastaIO import SimpleFastaParser

Records = list[tuple[str, str]]

ROOT = Path(__file__).resolve().parents[2]
INPUTS = "tests/expected/inputs"
BRIEF = "-outfmt '6 sacc score evalue qstart qend sstart send nident gaps'"
DESCRIPTIVE = (
    "qseqid qgi qacc qaccver qlen sseqid sallseqid sgi sallgi sacc saccver sallacc slen frames qframe sframe sstrand "
    "qstart qend sstart send staxid staxids ssciname scomname sblastname sskingdom stitle salltitles qcovus"
)
COUNTS = "score bitscore length pident nident mismatch positive ppos gapopen gaps qcovs qcovhsp btop"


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
