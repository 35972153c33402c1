"""A search of a profile database from end to end."""

from cyblast.api.errors import DatabaseError, OptionError, Warn
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.progress import ProgressOption
from cyblast.api.rps.files import Scheme, read_volume
from cyblast.api.scoring.matrices import scoring_system
from cyblast.api.search import Search
from cyblast.api.settings import Settings
from cyblast.api.subjects import DatabaseSource, Subjects
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.core.rps.engine import ProfileEngine, Profiles
from cyblast.core.stats.scoring import ScoringSystem


class ProfileSearch(Search):
    """Its `settings` have the matrix and gap costs of the database."""

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: DatabaseSource,
        warn: Warn,
        progress: ProgressOption = None,
    ) -> None:
        super().__init__(settings, queries, database, None, warn, progress)
        scoring, self._profiles = open_profiles(self.subjects)
        options = settings.options
        if options.composition_mode and not all(volume.has_frequencies for volume in self._profiles.volumes):
            warn(
                f"{self.subjects.parts[0].name} contain(s) no freq ratios needed for composition-based statistics.\n"
                "RPSBLAST will be run without composition-based statistics."
            )
            options = options._replace(composition_mode=0)
        self.settings = self._settings = settings._replace(options=options, scoring=scoring)

    def _engine(self) -> ProfileEngine:
        return ProfileEngine(self.settings.options, self.settings.scoring, self._profiles, self.settings.backend)


def open_profiles(subjects: Subjects) -> tuple[ScoringSystem, Profiles]:
    """Raises DatabaseError."""
    if not isinstance(subjects, BlastDatabase):
        raise DatabaseError(f"{subjects.title} is not a database of profiles; makeprofiledb makes one from PSSMs")
    source, schemes, volumes = subjects.source, dict[Scheme, str](), []
    for (path, index), first in zip(subjects.volumes.indexes.items(), subjects.volumes.first_oids, strict=True):
        lengths = [source.length(oid) for oid in range(first, first + index.sequences)]
        scheme, volume = read_volume(index.profiles, first, lengths)
        schemes.setdefault(scheme, path)
        volumes.append(volume)
    if len(schemes) > 1:
        kinds = "; ".join(f"{path} has {scheme}" for scheme, path in schemes.items())
        raise DatabaseError(f"Profiles with different scores cannot be searched together: {kinds}")
    try:
        scoring = scoring_system(scheme.matrix, (scheme.gap_open, scheme.gap_extend))
    except OptionError as error:
        raise DatabaseError(f"{path}.aux: {error}") from None
    if not scoring.has_frequencies:
        raise DatabaseError(f"{path}.aux: profiles cannot rest on the matrix {scoring.name}")
    return scoring, Profiles(source, subjects.size, volumes, scheme.scale)
