"""RPS-BLAST reverses the roles: to the stages, a stored profile is the query, and the user's query is the subject.

That decides the direction of the two-hit rule and all ties, so the roles are swapped back only at the end.
"""

cimport cython

from cyblast.core.blast_stat cimport classic_evalue, corrected_evalue
from cyblast.core.profiles.pssm cimport highest_of
from cyblast.core.sequence cimport SequenceBlk
from cyblast.core.stats.parameters cimport raw_score
from cyblast.core.stats.scoring cimport ScoringSystem


@cython.final
cdef class ReversedParameters(Parameters):
    """`usual` are those of the user's queries. X-drops are `drop_scale` times theirs, and scores `scale` times."""

    def __init__(self, Parameters usual not None, int32_t scale, int32_t drop_scale):
        scoring = usual.scoring if scale == 1 else with_gap_costs_times(usual.scoring, scale)
        # Like the rounds of psiblast, these searches never use the restricted gapped extension.
        super().__init__(usual.options._replace(iterated=True), scoring, usual.size)
        self.scale, self.correction, self.is_translated = scale, usual.correction, usual.options.translation is not None
        self.gapped_drop = raw_score(<double> usual.gapped_drop * drop_scale)
        self.final_drop = raw_score(<double> usual.final_drop * drop_scale)

    cdef double evalue(self, const Context* context, double score, int32_t subject_length) noexcept nogil:
        """The length is that of the user's query, in bases if it is translated."""
        if not self.corrects_for_size:
            return classic_evalue(&context.karlin, score / self.scale, context.search_space)
        cdef int32_t residues = (subject_length - 1) // 3 if self.is_translated else subject_length
        return corrected_evalue(
            &context.karlin, &self.correction, score / self.scale, residues, context.sequence.length,
            self.database_letters,
        )


cdef ScoringSystem with_gap_costs_times(ScoringSystem scoring, int32_t scale):
    cdef ScoringSystem scaled = ScoringSystem.__new__(ScoringSystem)
    scaled.name, scaled.matrix = scoring.name, scoring.matrix
    scaled.gapped, scaled.ungapped = scoring.gapped, scoring.ungapped
    scaled.gaps.open, scaled.gaps.extend = scale * scoring.gaps.open, scale * scoring.gaps.extend
    return scaled


@cython.final
cdef class ProfileSlot:
    """One thread's batch of one query, which holds the profile at hand."""

    def __init__(self, SeqSrc source not None):
        self.source, self.queries, self.oid = source, QueryInfo(SequenceBlk([b""])), -1
        self.context = &self.queries.contexts[0]
        self.context.valid, self.context.profile = True, &self.profile

    cdef int load(self, ProfileVolume volume, int32_t oid, bint frequencies) except -1 nogil:
        """With its frequencies, or else with its scores."""
        cdef int32_t index = oid - volume.first_oid
        if not 0 <= index < volume.count or oid >= self.source.oid_count or frequencies and not volume.frequencies:
            raise IndexError(oid)
        self.source.fetch(oid, &self.context.sequence)
        self.oid, self.context.query_length = oid, self.context.sequence.length
        if self.context.sequence.length != volume.length_of(index):
            raise ValueError("a profile must have a row for each letter of its sequence")
        if frequencies:
            volume.read_frequencies(index, self.frequencies)
            self.profile.frequencies = self.frequencies.data()
        else:
            volume.read_scores(index, self.scores)
            self.profile.scores, self.profile.highest = self.scores.data(), highest_of(self.scores)
        return 0

    cdef void face(self, const Context* query, int32_t scale) noexcept nogil:
        """Take over the statistics and cutoffs of the user's query."""
        self.context.karlin, self.context.search_space = query.karlin, query.search_space
        self.context.ungapped_drop = raw_score(<double> query.ungapped_drop * scale)
        self.context.ungapped_cutoff = raw_score(<double> query.ungapped_cutoff * scale)
        self.context.gapped_cutoff = raw_score(<double> query.gapped_cutoff * scale)
