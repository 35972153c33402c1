"""From what a user gives as a database, or as subject sequences, to the subjects of one search."""

import os
from typing import TypeAlias

from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.sequences import SequenceSource, read_entries
from cyblast.api.options import Restriction
from cyblast.api.subjects.base import Subjects
from cyblast.core.options import Release

DatabaseSource: TypeAlias = SequenceSource  # which a Database and a SeqSrc are too, since they iterate over records


class Opened:
    """Subjects that a search can take as they are: the base of the public Database."""

    _subjects: Subjects


def open_database(
    name: DatabaseSource,
    *,
    release: Release,
    warn: Warn,
    molecule: Molecule = PROTEIN,
    mask: str | None = None,
    restriction: Restriction | None = None,
) -> Subjects:
    """The value of -db: one or more BLAST databases, or else sequences in their place. Raises DatabaseError.

    `mask` is the number or name of stored masks that the source is to give. An unknown number raises OptionError.
    """
    subjects = name._subjects if isinstance(name, Opened) else _load(name, molecule, release, warn)
    label = os.fspath(name).strip() if isinstance(name, str | os.PathLike) else subjects.title
    if subjects.molecule is not molecule:
        raise DatabaseError(f"[{label}] is a {subjects.molecule.name} database, but a {molecule.name} one is needed")
    subjects.require_unchanged()
    subjects = subjects.as_asked(label, release, mask, warn)
    if restriction is None:
        return subjects
    from cyblast.api.subjects.restricted import RestrictedDatabase, read_restriction

    return RestrictedDatabase(subjects, read_restriction(restriction, warn), warn)


def read_subjects(
    source: SequenceSource,
    *,
    location: tuple[int, int] | None,
    lcase_masking: bool,
    parse_deflines: bool,
    warn: Warn,
    molecule: Molecule = PROTEIN,
) -> Subjects:
    """The value of -subject. `location` is the 0-based, half-open part of each sequence to search."""
    from cyblast.api.subjects.in_memory import SubjectSequences

    entries = read_entries(source, role="Subject", parse_deflines=parse_deflines, warn=warn, molecule=molecule)
    return SubjectSequences(entries, location, lcase_masking, molecule, warn)


def _load(source: SequenceSource, molecule: Molecule, release: Release, warn: Warn) -> Subjects:
    if isinstance(source, str | os.PathLike):
        from cyblast.api.subjects.on_disk import open_named

        return open_named(source, molecule, release, warn)
    from cyblast.api.subjects.stand_ins import memory_database

    return memory_database(source, molecule, warn)
