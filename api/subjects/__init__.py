"""What a search runs against: a BLAST database, sequences in memory in its place, or a set of subject sequences."""

from cyblast.api.subjects.base import DatabasePart, Subjects
from cyblast.api.subjects.database import Database
from cyblast.api.subjects.in_memory import SeqSrc, read_subjects
from cyblast.api.subjects.opening import DatabaseSource, open_database

__all__ = ["Database", "DatabasePart", "DatabaseSource", "SeqSrc", "Subjects", "open_database", "read_subjects"]
