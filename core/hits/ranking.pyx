"""The last stage: from a query's traced subjects to its alignments, cut, filtered and in the order of the report."""

cimport cython
from libc.math cimport INFINITY
from libc.stdint cimport SIZE_MAX, int32_t, uint8_t
from libcpp.algorithm cimport reverse
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.align.paths cimport count_identities
from cyblast.core.align.shifted_rows cimport ShiftedRows
from cyblast.core.align.strands cimport Strand
from cyblast.core.blast_stat cimport bit_score
from cyblast.core.division.subject_window cimport harden_bases
from cyblast.core.hits.alignments cimport Alignment, Alignments, Bases
from cyblast.core.hits.contest cimport Contest
from cyblast.core.hits.hit_filters cimport keep_best_per_query_range, keep_covering
from cyblast.core.hits.hitlist cimport HitLists, drop_empty, order_hsps_by_evalue, sort_by_rank
from cyblast.core.hits.hsp cimport (
    PAIRS,
    QUERY_LETTERS,
    SUBJECT_LETTERS,
    Hit,
    Hsp,
    Step,
    StepKind,
    screen_by_evalue,
    span,
    truncate,
)
from cyblast.core.letters.alphabet cimport NUCLEOTIDE_COUNT, complement_of
from cyblast.core.letters.translate cimport FrameReader, GeneticCode, bases_of_residues
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.seqsrc cimport MemorySeqSrc, SeqSrc
from cyblast.core.sequence cimport Range, Sequence, SequenceBlk

cdef enum:
    BY_COUNT = -1


cdef struct Request:  # for one query; the objects are borrowed
    vector[Hit]* hits
    int overflowed  # or BY_COUNT
    void* contest
    void* alignments


@cython.final
cdef class Ranking:
    """One for each thread."""

    cdef QueryInfo queries
    cdef SeqSrc source
    cdef FrameReader query_frames  # None unless that side is translated
    cdef FrameReader subject_frames
    cdef ShiftedRows shifted  # None unless alignments may change frame
    cdef size_t hitlist_size
    cdef size_t max_hsps
    cdef double least_coverage
    cdef bint subject_besthit
    cdef bint ranks_after_filters
    cdef bint hardens_bases
    cdef char complements[NUCLEOTIDE_COUNT]  # by code
    cdef vector[uint8_t] subject_codes
    cdef string query_row
    cdef string subject_row

    def __init__(self, options, QueryInfo queries not None, SeqSrc source not None, SequenceBlk batch=None):
        """Translated queries also need their `batch` of bases."""
        self.queries, self.source = queries, source
        if options.translation:
            self.query_frames = report_reader(options.translation.query_code, MemorySeqSrc(batch))
            self.subject_frames = report_reader(options.translation.subject_code, source)
            if options.translation.frame_shift_penalty:
                self.shifted = ShiftedRows(Strand(queries, self.query_frames or self.subject_frames))
        self.hitlist_size, self.max_hsps = options.hitlist_size, options.max_hsps or SIZE_MAX
        self.least_coverage, self.subject_besthit = options.qcov_hsp_perc, options.subject_besthit
        self.ranks_after_filters = options.release.ranks_after_filters
        self.hardens_bases = options.subject_masks == "hard" and options.nucleotide is not None
        for code in range(NUCLEOTIDE_COUNT):
            self.complements[code] = queries.block.alphabet.characters[complement_of(code)]

    def finish(self, HitLists hits not None, int32_t query, overflowed=None, Contest contest=None):
        """`overflowed` says whether BLAST+ would have had more subjects than room, if their number does not."""
        return self.finish_run(hits, query, [overflowed], [contest])[0]

    def finish_run(self, HitLists hits not None, int32_t first, list overflows not None, list contests not None):
        """`finish` for the queries from `first` on, one for each item of the lists. The GIL is released only once."""
        cdef vector[Request] requests
        cdef Request request
        cdef Contest contest
        results = []
        for query, (overflowed, contest) in enumerate(zip(overflows, contests, strict=True), first):
            results.append(Alignments(self.queries.is_searched(query)))
            request.hits, request.contest = &hits.lists.at(query).hits, <void*> contest
            request.overflowed = BY_COUNT if overflowed is None else overflowed
            request.alignments = <void*> results[query - first]
            requests.push_back(request)
        with nogil:
            for request in requests:
                self.answer(request)
        return results

    cdef int answer(self, Request request) except -1 nogil:
        cdef vector[Hit] subjects
        subjects.swap(request.hits[0])
        drop_empty(subjects)
        if request.overflowed == BY_COUNT:
            request.overflowed = subjects.size() > self.hitlist_size
        if request.overflowed:
            order_hsps_by_evalue(subjects)
        self.select(subjects, <Contest> request.contest)
        return self.write(subjects, <Alignments> request.alignments)

    cdef int select(self, vector[Hit]& hits, Contest contest) except -1 nogil:
        """A subject that loses all its HSPs to the filters is not replaced."""
        cdef size_t index
        sort_by_rank(hits)
        hits.erase(hits.begin() + min(self.hitlist_size, hits.size()), hits.end())
        if contest is not None:
            contest.judge(hits)
            sort_by_rank(hits)
        for index in range(hits.size()):
            self.filter(hits[index])
        drop_empty(hits)
        if self.ranks_after_filters:
            sort_by_rank(hits)
        order_hsps_by_evalue(hits)
        return 0

    cdef void filter(self, Hit& hit) noexcept nogil:
        truncate(hit.hsps, self.max_hsps)
        if keep_covering(hit.hsps, self.queries, self.least_coverage):
            screen_by_evalue(hit, INFINITY)  # the only filter after which BLAST+ renews the subject's best E-value
        if self.subject_besthit:
            keep_best_per_query_range(hit.hsps, self.queries, False)

    cdef int write(self, const vector[Hit]& hits, Alignments alignments) except -1 nogil:
        cdef size_t index, hsp
        if hits.size() and not self.queries.is_translated():
            self.write_query(&self.queries.contexts[hits[0].hsps[0].context], alignments.query_letters)
        for index in range(hits.size()):
            for hsp in range(hits[index].hsps.size()):
                if hits[index].hsps[hsp].score:  # BLAST+ finds, ranks and then hides what rounds to zero
                    self.write_hsp(hits[index], hits[index].hsps[hsp], alignments)
        return 0

    cdef int write_query(self, const Context* context, string& letters) except -1 nogil:
        cdef Step whole = Step(PAIRS, context.sequence.length)
        return self.write_row(letters, context.sequence.original, &whole, 1, SUBJECT_LETTERS, context.frame < 0)

    cdef int write_hsp(self, const Hit& hit, const Hsp& hsp, Alignments alignments) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef const Step* path = hit.steps.const_data() + hsp.path.start
        cdef const uint8_t* query = context.sequence.original + hsp.query.start
        cdef Alignment alignment = described(hit, hsp, context, self.queries.is_translated())
        cdef Step letters = Step(PAIRS, span(hsp.query))
        if self.queries.block.alphabet.is_nucleotide:
            return self.write_bases(alignment, hit, hsp, alignments)
        if self.shifted is not None:
            return self.shifted.add(
                alignment, hit, hsp, self.read_subject(hit, hsp) if alignment.query_frame else query, alignments
            )
        if alignment.query_frame:
            query = self.query_frames.read(context.query, context.frame, hsp.query)
            alignment.first_letter = alignments.query_letters.size()
            self.write_row(self.query_row, query, &letters, 1, SUBJECT_LETTERS, False)
            alignments.query_letters.append(self.query_row)
        self.write_row(self.query_row, query, path, span(hsp.path), SUBJECT_LETTERS, False)
        self.write_row(self.subject_row, self.read_subject(hit, hsp), path, span(hsp.path), QUERY_LETTERS, False)
        return alignments.add(alignment, self.query_row, self.subject_row)

    cdef int write_bases(self, Alignment alignment, const Hit& hit, const Hsp& hsp, Alignments out) except -1 nogil:
        """An HSP of the query's minus strand is shown as one of the subject's."""
        cdef Sequence subject
        cdef Bases bases = Bases(
            self.queries.contexts[hsp.context].sequence.original + hsp.query.start, self.read_subject(hit, hsp),
            hit.steps.const_data() + hsp.path.start, span(hsp.path), self.characters(alignment.subject_strand < 0),
        )
        out.add_bases(alignment, bases)
        if self.hardens_bases:
            self.source.fetch(hit.oid, &subject)
            harden_bases(&subject, hsp.subject, self.subject_codes.data())
            out.table[out.table.size() - 1].scored_identities = count_identities(
                bases.query, bases.subject, bases.steps, bases.step_count
            )
        return 0

    cdef inline const char* characters(self, bint minus) noexcept nogil:
        return &self.complements[0] if minus else &self.queries.block.alphabet.characters[0]

    cdef const uint8_t* read_subject(self, const Hit& hit, const Hsp& hsp) except NULL nogil:
        if self.subject_frames is not None:
            return self.subject_frames.read(hit.oid, hsp.subject_frame, hsp.subject)
        self.subject_codes.resize(span(hsp.subject) + 1)
        self.source.read(hit.oid, hsp.subject, self.subject_codes.data())
        return self.subject_codes.data()

    cdef int write_row(
        self, string& row, const uint8_t* codes, const Step* path, int32_t count, StepKind gap, bint minus
    ) except -1 nogil:
        cdef const char* characters = self.characters(minus)
        cdef Step step
        cdef char* column
        cdef Py_ssize_t k
        row.clear()
        for step in path[:count]:
            row.append(<size_t> step.count, <char> c"-")
            if step.kind != gap:
                column = &row[row.size() - step.count]
                for k in range(step.count):
                    column[k] = characters[codes[k]]
                codes += step.count
        if minus:
            reverse(row.begin(), row.end())
        return 0


cdef FrameReader report_reader(str code, SeqSrc source):
    return FrameReader(GeneticCode(code, names_pairs=True), source) if code else None


cdef Alignment described(const Hit& hit, const Hsp& hsp, const Context* context, bint translated) noexcept nogil:
    """All of an Alignment that does not depend on its letters."""
    cdef Alignment alignment
    cdef Range query = hsp.query, subject = hsp.subject
    cdef bint minus = context.frame < 0 and not translated
    if translated:
        query = bases_of_residues(context.query_length, context.frame, query)
    elif minus:
        query = Range(context.query_length - query.stop, context.query_length - query.start)
    if hsp.subject_frame:
        subject = bases_of_residues(hit.subject_length, hsp.subject_frame, subject)
    alignment.oid, alignment.subject_length = hit.oid, hit.subject_length
    alignment.query_start, alignment.query_stop, alignment.first_letter = query.start, query.stop, query.start
    alignment.subject_start, alignment.subject_stop = subject.start, subject.stop
    alignment.query_frame, alignment.subject_frame = context.frame if translated else 0, hsp.subject_frame
    alignment.subject_strand, alignment.adjustment = -1 if minus else 1, hsp.adjustment
    alignment.score, alignment.bit_score = hsp.score, bit_score(&context.karlin, hsp.score)
    alignment.evalue, alignment.linked = hsp.evalue, hsp.linked
    return alignment
