"""Recognising files that are not FASTA, whose words would otherwise be searched as residues."""

import re
from functools import cache

from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.seqid_parser import parse_ids

_TELLING_SIZE = 1000  # bytes; the first line may be a whole chromosome

# The files of a GenBank release begin with a notice.
_FLAT_FILE = rb"LOCUS +\S.*\d|ID   \S+.*[;\d]|FH   Key|FT   \S+ +\S*\d|\S+ +Genetic Sequence Data Bank"
_FIRST_LINES = {
    "PIR": rb">(?:P1|F1|DL|DC|RL|RC|N1|N3);\S+ *\n.*[^A-Za-z*\n-]",
    "Clustal": rb"CLUSTAL\b|MUSCLE \(",
    "Stockholm": rb"# STOCKHOLM",
    "NEXUS": rb"(?i:#NEXUS)",
    "MEGA": rb"(?i:#MEGA)\s*\n",
    "MSF": rb"!!.A_MULTIPLE_ALIGNMENT|PileUp\s*\n",
    "PHYLIP": rb"(?!10\s+20\s)\d+[ \t]+\d+ *\n",  # 10 20 is a ruler above a short sequence
    "GFF": rb"##gff-version",
    "SAM": rb"@(?:HD|SQ|RG|PG)\t[A-Z]{2}:",
    "PDB": rb"HEADER {4}|ATOM +\d+ ",
    "mmCIF": rb"data_\w+\s*\n",
    "HMMER": rb"HMMER\d",
    "ASN.1": rb"[\w-]+ ::= ",
    "XML or HTML": rb"<[?!A-Za-z]",
    "RTF": rb"\{\\rtf",
    "PDF": rb"%PDF-",
}


def is_flat_file(start: bytes) -> bool:
    """Whether a file that begins thus, after any white space, is GenBank, EMBL or UniProt text."""
    return not start.startswith((b">", b"@")) and bool(re.match(_FLAT_FILE, start[:_TELLING_SIZE]))


def reason_to_refuse(start: bytes) -> str | None:
    """What is wrong with a file that begins thus, after any white space; None if it may be FASTA or FASTQ."""
    start = start[:_TELLING_SIZE]
    if match := _first_line_pattern().match(start):
        name = next(name for name, text in zip(_FIRST_LINES, match.groups(), strict=True) if text)
        return f"this looks like {name} format; convert it to FASTA"
    words = decode_text(start.partition(b"\n")[0]).split()
    if words and ((words[0][0].isalnum() and _is_archive_id(words[0])) or (len(words) == 1 and words[0].isdigit())):
        return f"'{words[0]}' is an identifier, not a sequence; sequences are never fetched, so give them as FASTA"
    return None


@cache
def _first_line_pattern() -> re.Pattern[bytes]:
    """With a group for each format."""
    return re.compile(b"|".join(b"(%b)" % pattern for pattern in _FIRST_LINES.values()))


def _is_archive_id(word: str) -> bool:
    try:
        return not word.isdigit() and parse_ids(word)[0].tag != "lcl"
    except ValueError:
        return False
