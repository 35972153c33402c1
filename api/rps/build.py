"""Writing a database of profiles from PSSMs."""

import math
from array import array
from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from cyblast.api.db.writer.database import DatabaseWriter
from cyblast.api.db.writer.entries import Design, Entry, check_naming, check_version_and_taxid
from cyblast.api.db.writer.staging import refuse_replacing
from cyblast.api.errors import OptionError, PssmError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.psi.record import ROWS, PssmRecord
from cyblast.api.rps import files
from cyblast.api.rps.files import LARGEST_SCALE, Scheme
from cyblast.api.scoring.matrices import matrix_defaults, scoring_system
from cyblast.core.profiles.pssm import NoStatisticsError, PssmScorer
from cyblast.core.rps.tables import scaled_scores, stored_frequencies, word_table

SEPARATOR = array("i", [-32767] * ROWS).tobytes()  # the row of scores after each profile
MOST_WORD_BYTES = 2**31 - 100  # in a volume's table, whose offsets have 32 bits
HIGHEST_THRESHOLD = 1000


class Source(NamedTuple):
    """A PSSM, which is read only when its turn comes."""

    name: str  # its path, or else what to call it in messages
    read: Callable[[], PssmRecord]


class Recipe(NamedTuple):
    """The fields are named after the flags of makeprofiledb, and have their defaults."""

    out: str
    title: str
    has_index: bool = True  # -index
    threshold: float = 9.82
    force: bool = False
    scale: float = 100.0
    matrix: str = "BLOSUM62"
    gapopen: int | None = None
    gapextend: int | None = None
    max_smp_vol: int = 2500
    blastdb_version: int = 5
    taxid: int | None = None

    def check(self) -> None:
        if not 0 < self.scale <= LARGEST_SCALE:
            raise OptionError(f"scale must be above 0 and at most {LARGEST_SCALE}, not {self.scale}")
        if not 0 < self.threshold <= HIGHEST_THRESHOLD:
            raise OptionError(f"threshold must be above 0 and at most {HIGHEST_THRESHOLD}, not {self.threshold}")
        if self.max_smp_vol < 1:
            raise OptionError(f"max_smp_vol must be at least 1, not {self.max_smp_vol}")
        check_naming(self.out, self.title)
        check_version_and_taxid(self.blastdb_version, self.taxid)


class _Profile(NamedTuple):
    scores: bytes  # as they are stored, like the frequencies
    frequencies: bytes
    kappa: float
    threshold: int  # in the units of the scores


def build(recipe: Recipe, sources: Sequence[Source], warn: Warn) -> int:
    """Returns the number of volumes. Raises OptionError and PssmError, and then leaves any old database as it was."""
    recipe.check()
    if not sources:
        raise OptionError("a database of profiles needs at least one PSSM")
    refuse_replacing(recipe.out, PROTEIN, (source.name for source in sources))
    converter = _Converter(recipe, sources[0])
    design = Design(PROTEIN, recipe.title, recipe.blastdb_version, has_ids=recipe.has_index)
    count = min(len(sources) // recipe.max_smp_vol + 1, len(sources))
    bounds = [int(len(sources) * number / count + 0.5) for number in range(count + 1)]
    with DatabaseWriter(recipe.out, design, warn) as writer:
        for first, stop in pairwise(bounds):
            if first:
                writer.begin_volume()
            _write_volume(writer, converter, sources[first:stop])
        writer.finish()
    return count


def _write_volume(writer: DatabaseWriter, converter: "_Converter", sources: Sequence[Source]) -> None:
    lengths, profiles = [], []
    for source in sources:
        record = source.read()
        profiles.append(converter.profile(record, source.name))
        writer.add(Entry([converter.defline(record)], record.codes))
        lengths.append(len(record.codes))
    with open(writer.path(".aux"), "w", encoding="ascii") as text:
        text.write(files.aux_text(converter.scheme, lengths, [profile.kappa for profile in profiles]))
    header = files.row_header(lengths)
    _write(writer.path(".rps"), header, (profile.scores + SEPARATOR for profile in profiles))
    if converter.has_frequencies:
        _write(writer.path(".freq"), header, (profile.frequencies + bytes(len(SEPARATOR)) for profile in profiles))
    words = word_table((array("i", profile.scores), profile.threshold) for profile in profiles)
    if len(words) > MOST_WORD_BYTES:
        raise OptionError("a volume would have too many words; raise threshold, or lower max_smp_vol")
    _write(writer.path(".loo"), files.word_header(len(words)), [words])


def _write(path: str, header: bytes, parts: Iterable[bytes]) -> None:
    with open(path, "wb") as stream:
        stream.write(header)
        stream.writelines(parts)


class _Converter:
    """The first PSSM decides what all must have in common."""

    def __init__(self, recipe: Recipe, first: Source) -> None:
        record = first.read()
        self._recipe, self._first = recipe, first.name
        matrix = (record.matrix or recipe.matrix).upper()
        try:
            usual = matrix_defaults(matrix)
            gaps = (
                record.gap_open or recipe.gapopen or usual.gap_open,
                record.gap_extend or recipe.gapextend or usual.gap_extend,
            )
            self._scorer = PssmScorer(scoring_system(matrix, gaps))
        except ValueError as error:
            raise OptionError(f"{first.name}: {error}") from None
        self.scheme = Scheme(matrix, *gaps, self._scale(record))
        self.has_frequencies = record.frequencies is not None
        if not 1 <= self.scheme.scale <= LARGEST_SCALE:
            raise PssmError(f"{first.name}: the scalingFactor must be from 1 to {LARGEST_SCALE}")

    def defline(self, record: PssmRecord) -> Defline:
        ids, taxid = record.defline.ids if self._recipe.has_index else (), self._recipe.taxid
        return Defline(ids, record.defline.title, taxids=() if taxid is None else (taxid,))

    def profile(self, record: PssmRecord, name: str) -> _Profile:
        self._check(record, name)
        try:
            scores, kappa = self._scores(record, name)
        except NoStatisticsError:
            raise PssmError(f"{name}: PSSM has positive average score, or no positive score") from None
        recipe = self._recipe
        threshold = recipe.threshold if recipe.force else record.word_threshold or recipe.threshold
        frequencies = stored_frequencies(record.frequencies) if record.frequencies and self.has_frequencies else b""
        return _Profile(array("i", scores).tobytes(), frequencies, kappa, int(self.scheme.scale * threshold))

    def _scale(self, record: PssmRecord) -> int:
        return math.ceil(self._recipe.scale) if record.scores is None else record.scaling_factor

    def _scores(self, record: PssmRecord, name: str) -> tuple[Sequence[int], float]:
        """With their gapped K."""
        if record.scores is None:
            assert record.frequencies is not None
            return scaled_scores(self._scorer, record.codes, record.frequencies, self.scheme.scale)
        if record.gapped:
            return record.scores, record.gapped[1]
        if self.scheme.scale != 1:
            raise PssmError(f"{name}: a scaled PSSM must state its lambda and kappa")
        return record.scores, self._scorer.statistics(record.codes, record.scores)[1][1]

    def _check(self, record: PssmRecord, name: str) -> None:
        """The causes begin with BLAST+'s words."""
        scheme = self.scheme
        for cause, own, first in (
            ("Scaling factors do not match", self._scale(record), scheme.scale),
            ("Score matrix does not match", record.matrix and record.matrix.upper(), scheme.matrix),
            ("Gap open penalties do not match", record.gap_open, scheme.gap_open),
            ("Gap extend penalties do not match", record.gap_extend, scheme.gap_extend),
        ):
            if own is not None and own != first:
                raise PssmError(f"{name}: {cause}: it has {own}, but {self._first} has {first}")
        if self.has_frequencies and record.frequencies is None:
            raise PssmError(f"{name} has no freqRatios; since {self._first} has them, all PSSMs must")
        if record.word_threshold is not None and not 0 <= record.word_threshold <= HIGHEST_THRESHOLD:
            raise PssmError(f"{name}: the wordScoreThreshold must be from 0 to {HIGHEST_THRESHOLD}")
