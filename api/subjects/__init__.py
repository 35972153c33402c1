"""What a search runs against: a BLAST database, sequences in memory in its place, or a set of subject sequences.

The modules of each kind are imported only when one is opened, for the sake of a quick start.
"""

from cyblast.api.subjects.base import DatabasePart, Subjects
from cyblast.api.subjects.opening import DatabaseSource, open_database, read_subjects

__all__ = ["DatabasePart", "DatabaseSource", "Subjects", "open_database", "read_subjects"]
