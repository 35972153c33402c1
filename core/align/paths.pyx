"""Changes to alignments that have their paths: cutting, trimming to the best part, and lengthening."""

from libc.stdint cimport uint64_t

from cyblast.core.gapalign cimport rows_of
from cyblast.core.hits.hsp cimport (
    PAIRS,
    QUERY_LETTERS,
    SUBJECT_LETTERS,
    StepKind,
    hsp_from_tuple,
    same_end,
    same_start,
    sort_by_end,
    sort_by_start,
    span,
    truncate,
)
from cyblast.core.letters.alphabet cimport BASE_COUNT
from cyblast.core.letters.comparison cimport COMPARED_AT_ONCE, unequal_pairs
from cyblast.core.profiles.profile cimport ScoreRows, row_at
from cyblast.core.seeding.na_bits cimport trailing_zeros
from cyblast.core.sequence cimport Range


cdef int cut_at_common_endpoints(Hit& hit) except -1 nogil:
    """Of HSPs with a common corner the best stays; one that goes on beyond it keeps that part, and the others go.

    The cut ones come last, and need new scores. Returns how many others there are.
    """
    cdef vector[Hsp] cut
    sort_by_start(hit.hsps)
    purge_one_corner(hit, True, cut)
    sort_by_end(hit.hsps)
    purge_one_corner(hit, False, cut)
    cdef int whole = hit.hsps.size()
    while not cut.empty():
        hit.hsps.push_back(cut.back())
        cut.pop_back()
    return whole


cdef int purge_one_corner(Hit& hit, bint at_start, vector[Hsp]& cut) except -1 nogil:
    cdef size_t index, kept = min(hit.hsps.size(), <size_t> 1)
    cdef Step* steps = hit.steps.data()
    cdef Hsp hsp, winner
    cdef Place place
    for index in range(1, hit.hsps.size()):
        hsp, winner = hit.hsps[index], hit.hsps[kept - 1]
        if hsp.context != winner.context or not (same_start(hsp, winner) if at_start else same_end(hsp, winner)):
            hit.hsps[kept] = hsp
            kept += 1
        elif at_start and hsp.query.stop > winner.query.stop:
            if find_place(&hsp, steps, winner.query.stop, winner.subject.stop, &place):
                start_at(&hsp, steps, place)
            cut.push_back(hsp)
        elif not at_start and hsp.query.start < winner.query.start:
            if find_place(&hsp, steps, winner.query.start, winner.subject.start, &place):
                end_at(&hsp, steps, place)
            cut.push_back(hsp)
    truncate(hit.hsps, kept)
    return 0


cdef bint find_place(const Hsp* hsp, const Step* steps, int32_t query, int32_t subject, Place* place) noexcept nogil:
    """The first point of the path that is at or past both positions. Pairs go one by one, and gaps whole."""
    cdef int32_t step, needed
    place.query, place.subject = hsp.query.start, hsp.subject.start
    for step in range(hsp.path.start, hsp.path.stop):
        needed = max(query - place.query, subject - place.subject, 1)
        place.step = step
        place.taken = min(needed, steps[step].count) if steps[step].kind == PAIRS else steps[step].count
        place.query += place.taken * (steps[step].kind != SUBJECT_LETTERS)
        place.subject += place.taken * (steps[step].kind != QUERY_LETTERS)
        if place.query >= query and place.subject >= subject:
            return True
    return False


cdef void start_at(Hsp* hsp, Step* steps, Place place) noexcept nogil:
    steps[place.step].count -= place.taken
    hsp.path.start = place.step + (steps[place.step].count == 0)
    hsp.query.start, hsp.subject.start = place.query, place.subject


cdef void end_at(Hsp* hsp, Step* steps, Place place) noexcept nogil:
    steps[place.step].count = place.taken
    hsp.path.stop = place.step + 1
    hsp.query.stop, hsp.subject.stop = place.query, place.subject


cdef struct Search:  # for the best part of a path
    int32_t cutoff
    int32_t scale
    int32_t reward  # scaled, as `plain_reward` gives it
    int32_t sum
    Place start
    int32_t best
    Place best_start
    Place best_end


cdef struct Climb:  # the part of a Search that changes from pair to pair
    int32_t sum
    int32_t best
    int32_t best_taken  # 0 while the best has not moved


cdef bint trim_to_best(const Pair* pair, int32_t cutoff, Hsp* hsp, Step* steps) noexcept nogil:
    """Score the path anew and keep its best part. False if no part is left."""
    cdef bint linear = pair.gaps.open == pair.gaps.extend == 0
    cdef int32_t reward = pair.matrix.scores[0][0], penalty = pair.matrix.scores[0][1]  # only nucleotides are linear
    cdef int32_t scale = 2 if linear and reward % 2 else 1  # makes half the reward a whole number
    cdef int32_t extend = (reward - 2 * penalty) * scale // 2 if linear else pair.gaps.extend
    cdef Place place = Place(hsp.path.start, 0, hsp.query.start, hsp.subject.start)
    cdef Search search = Search(cutoff, scale, scale * plain_reward(pair), 0, place, 0, place, place)
    cdef int32_t step, done
    for step in range(hsp.path.start, hsp.path.stop):
        place.step, place.taken, done = step, 0, 0
        while steps[step].kind == PAIRS and done < steps[step].count:
            add_pairs(&search, pair, pairs_on(place, done), min(steps[step].count - done, <int32_t> COMPARED_AT_ONCE))
            done += COMPARED_AT_ONCE
        place.taken = steps[step].count
        place.query += place.taken * (steps[step].kind != SUBJECT_LETTERS)
        place.subject += place.taken * (steps[step].kind != QUERY_LETTERS)
        if steps[step].kind != PAIRS:
            search.sum -= pair.gaps.open + place.taken * extend
            if search.sum < 0:
                restart(&search, place)
    if search.best == 0:
        return False
    end_at(hsp, steps, search.best_end)
    start_at(hsp, steps, search.best_start)
    hsp.score = search.best // scale
    return True


cdef inline int32_t plain_reward(const Pair* pair) noexcept nogil:
    """What two equal codes below BASE_COUNT score, if that is positive and the same for all; otherwise 0."""
    cdef int32_t base, reward = 0 if pair.profile else max(pair.matrix.scores[0][0], 0)
    for base in range(BASE_COUNT):
        if pair.matrix.scores[base][base] != reward:
            return 0
    return reward


cdef inline void add_pairs(Search* search, const Pair* pair, Place first, int32_t count) noexcept nogil:
    """At most COMPARED_AT_ONCE. A run of equal bases is added whole, since the best can end only where it does."""
    cdef ScoreRows rows = rows_of(pair, first.query)
    cdef const uint8_t* subject = pair.subject + first.subject
    cdef uint64_t odd = ~<uint64_t> 0 >> COMPARED_AT_ONCE - count
    cdef Py_ssize_t end, taken = 0
    cdef Climb climb
    if search.reward:
        odd = unequal_pairs(pair.query + first.query, subject, count, <uint8_t> -BASE_COUNT)
    while taken < count:
        climb = Climb(search.sum, search.best, 0)
        while odd and climb.sum >= 0:
            end, odd = trailing_zeros(odd), odd & odd - 1
            gain(&climb, (end - taken) * search.reward, end)
            taken = end + 1
            gain(&climb, search.scale * row_at(rows, end)[subject[end]], taken)
        if climb.sum >= 0:
            gain(&climb, (count - taken) * search.reward, count)
            taken = count
        search.sum = climb.sum
        if climb.best_taken:
            search.best, search.best_start = climb.best, search.start
            search.best_end = pairs_on(first, climb.best_taken)
        if climb.sum < 0:
            restart(search, pairs_on(first, taken))


cdef inline void gain(Climb* climb, int32_t score, int32_t taken) noexcept nogil:
    """Without a branch, as the best changes at unpredictable letters."""
    climb.sum += score
    climb.best_taken = taken if climb.sum > climb.best else climb.best_taken
    climb.best = max(climb.best, climb.sum)


cdef inline Place pairs_on(Place first, int32_t count) noexcept nogil:
    return Place(first.step, first.taken + count, first.query + count, first.subject + count)


cdef inline void restart(Search* search, Place place) noexcept nogil:
    search.sum, search.start = 0, place
    if search.best < search.cutoff:
        search.best = 0


cdef void lengthen(NucleotideScoring scoring, const Pair* pair, Hsp* hsp, Step* steps) noexcept nogil:
    """Take in the equal bases at both ends of a path that begins and ends with pairs."""
    cdef Range query = hsp.query, subject = hsp.subject
    while query.start and subject.start and are_equal_bases(pair, query.start - 1, subject.start - 1):
        query.start, subject.start = query.start - 1, subject.start - 1
    while query.stop < pair.query_length and subject.stop < pair.subject_length:
        if not are_equal_bases(pair, query.stop, subject.stop):
            break
        query.stop, subject.stop = query.stop + 1, subject.stop + 1
    cdef int32_t before = hsp.query.start - query.start, after = query.stop - hsp.query.stop
    steps[hsp.path.start].count += before
    steps[hsp.path.stop - 1].count += after
    hsp.score += scoring.reward * (before + after)
    hsp.query, hsp.subject = query, subject


cdef inline bint are_equal_bases(const Pair* pair, int32_t query, int32_t subject) noexcept nogil:
    return pair.query[query] == pair.subject[subject] and pair.query[query] < BASE_COUNT


cdef bint reaches_identity(
    const uint8_t* query, const uint8_t* subject, const Hsp* hsp, const Step* steps, double percentage
) noexcept nogil:
    """-perc_identity. Gap columns count towards the length, and equal ambiguous letters as identities."""
    cdef Py_ssize_t columns = 0
    cdef Step step
    if percentage <= 0:
        return True
    for step in steps[hsp.path.start:hsp.path.stop]:
        columns += step.count
    query, subject, steps = query + hsp.query.start, subject + hsp.subject.start, steps + hsp.path.start
    return 100.0 * count_identities(query, subject, steps, span(hsp.path)) >= percentage * columns


cdef int32_t count_identities(
    const uint8_t* query, const uint8_t* subject, const Step* steps, int32_t count
) noexcept nogil:
    cdef int32_t k, identities = 0
    cdef Step step
    for step in steps[:count]:
        for k in range(step.count if step.kind == PAIRS else 0):
            identities += query[k] == subject[k]
        query += step.count * (step.kind != SUBJECT_LETTERS)
        subject += step.count * (step.kind != QUERY_LETTERS)
    return identities


cdef int fill_hit(Hit& hit, alignments) except -1:
    """Python code gives an alignment as (score, query start, subject start, CIGAR as [("M", count), ...])."""
    cdef Hsp hsp
    for score, query, subject, path in alignments:
        hsp = hsp_from_tuple((score, query, query, subject, subject))
        hsp.path = Range(hit.steps.size(), hit.steps.size() + len(path))
        for kind, count in path:
            hit.steps.push_back(Step(<StepKind> <int> "MID".index(kind), count))
            hsp.query.stop += count * (kind != "D")
            hsp.subject.stop += count * (kind != "I")
        hit.hsps.push_back(hsp)
    return 0


cdef list alignments_of(Hit& hit):
    steps = [("MID"[step.kind], step.count) for step in hit.steps]
    return [(hsp.score, hsp.query.start, hsp.subject.start, steps[hsp.path.start:hsp.path.stop]) for hsp in hit.hsps]


def cut(alignments):
    """`cut_at_common_endpoints` on alignments in the form of `fill_hit`."""
    cdef Hit hit
    fill_hit(hit, alignments)
    cut_at_common_endpoints(hit)
    return alignments_of(hit)


def rescored(NucleotideScoring scoring not None, bytes query, bytes subject, alignment, cutoff):
    """An alignment after `trim_to_best` and `lengthen`, or None."""
    cdef Hit hit
    fill_hit(hit, [alignment])
    cdef Pair pair = Pair(&scoring.matrix, scoring.gaps, query, len(query), subject, len(subject), NULL)
    if hit.hsps[0].query.stop > len(query) or hit.hsps[0].subject.stop > len(subject):
        raise IndexError("the path leaves the sequences")
    if not trim_to_best(&pair, cutoff, &hit.hsps[0], hit.steps.data()):
        return None
    lengthen(scoring, &pair, &hit.hsps[0], hit.steps.data())
    return alignments_of(hit)[0]
