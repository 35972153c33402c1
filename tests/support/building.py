"""Building small databases with the real writer."""

import io
from pathlib import Path

from cyblast.api.db.writer.entries import Entry
from cyblast.api.db.writer.inputs import parse_defline
from cyblast.api.db.writer.make import make_database
from cyblast.api.inputs.molecules import PROTEIN


def make(fasta, name="db", dbtype="prot", **options):
    """A database of FASTA text."""
    data = fasta.encode() if isinstance(fasta, str) else fasta
    return make_database(io.BytesIO(data), name, dbtype=dbtype, **options)


def numbered(count, letters="MKWV", prefix="s"):
    return "".join(f">{prefix}{number} title\n{letters}\n" for number in range(count))


def entry(*headers, letters="MKWV", **fields):
    """With parsed ids. `fields` are those of each defline."""
    deflines = [parse_defline(header, PROTEIN)._replace(**fields) for header in headers]
    return Entry(deflines, PROTEIN.alphabet.encode(letters))


def contents(database):
    return [(record.description, str(record.seq)) for record in database]


def files(folder="."):
    """Hidden ones too."""
    return sorted(path.name for path in Path(folder).iterdir())
