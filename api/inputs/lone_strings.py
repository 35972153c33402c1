"""What a lone string stands for where sequences are expected: a file, a database, FASTA text, or letters.

The name of anything that exists wins. A mistyped name must not be searched as a peptide, so only a string that could
hardly be a name counts as letters.
"""

import errno
import io
import os
import re
from typing import TypeVar

from cyblast.api.db.names import stored_molecule

Other = TypeVar("Other")

LONGEST_WORD = 19  # letters; a longer run is no name, whatever its case
HOW_TO_GIVE_LETTERS = "if these are the letters of a sequence, put the string in a list"

_LETTERS = re.compile(r"[A-Za-z*\s]+|[A-Z*\s-]+")
_SHORT_SEQUENCE = re.compile(r"[A-Z*][A-Z*-]*|[ACGTUNacgtun]{4,}")


def as_sequences(source: str | Other) -> str | list[str] | io.StringIO | Other:
    """For queries and subjects.

    >>> as_sequences("SIINFEKL"), as_sequences("acgtacgt"), as_sequences("examples/queries.fa")
    (['SIINFEKL'], ['acgtacgt'], 'examples/queries.fa')
    """
    if not isinstance(source, str) or source == "-" or os.path.exists(source):
        return source
    if _SHORT_SEQUENCE.fullmatch(source):
        return [source]
    if (content := _content(source)) is not None:
        return content
    if source.isalpha():
        raise FileNotFoundError(errno.ENOENT, f"No such file or directory ({HOW_TO_GIVE_LETTERS})", source)
    return source


def as_database(source: str | Other) -> str | list[str] | io.StringIO | Other:
    """Databases have names such as NR and PDB, so a short string is always a name.

    >>> as_database("SWISSPROT"), as_database("MKTAYIAKQRQISFVKSHFS")
    ('SWISSPROT', ['MKTAYIAKQRQISFVKSHFS'])
    """
    if not isinstance(source, str) or (content := _content(source)) is None:
        return source
    return source if "\n" not in source and (os.path.exists(source) or stored_molecule(source)) else content


def _content(text: str) -> list[str] | io.StringIO | None:
    """FASTA or FASTQ text as a file, or long letters without their line breaks."""
    text = text.strip()
    if text[:1] in (">", "@") and "\n" in text:
        return io.StringIO(text)
    lines = text.split()
    if lines and len(lines[0]) > LONGEST_WORD and _LETTERS.fullmatch(text):
        return ["".join(lines)]
    return None
