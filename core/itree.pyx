"""The interval tree behind BLAST's containment tests.

A range belongs to the highest node whose midpoint it holds, so whatever contains a range lies on the way down to it.
Each node of the tree on the query axis holds a tree on the subject axis.
"""

cimport cython
from libc.stdlib cimport llabs

from cyblast.core.hits.hsp cimport (
    end_diagonal,
    holds,
    hsp_from_tuple,
    same_end,
    same_start,
    same_strands,
    span,
    start_diagonal,
    truncate,
)

cdef enum:
    ROOT = 1  # index 0 of both the nodes and the members stands for "none"
    FEW = 8  # so few members are looked at one by one, which is quicker than to make the tree


@cython.final
cdef class CoverSet:
    """HSPs of one query and one subject that make the weaker ones inside their boxes redundant.

    With a `separation` they do so only if the two start, or end, on diagonals that are closer than that.
    The frames of a strand are not told apart: BLAST+ compares their positions as plain numbers.
    """

    def __init__(self, int32_t query_length=0, int32_t subject_length=0, int32_t separation=0):
        self.separation = separation
        self.reset(query_length, subject_length)

    def __contains__(self, hsp):
        return self.covers(hsp_from_tuple(hsp))

    def offer(self, hsp):
        self.add(hsp_from_tuple(hsp))

    cdef int reset(self, int32_t query_length, int32_t subject_length) except -1 nogil:
        self.query_length, self.subject_length = query_length, subject_length
        self.nodes.clear()
        self.nodes.resize(ROOT + 1)
        self.members.resize(1)
        return 0

    cdef bint covers(self, const Hsp& hsp) noexcept nogil:
        return self.find(hsp.query, hsp.subject, COVERS, hsp) != NULL

    cdef int add(self, const Hsp& hsp) except -1 nogil:
        """Of two HSPs with a common corner only the better stays a member, as only it will survive the purge."""
        if not self.wins_corner(hsp, hsp.query.start, hsp.subject.start, SHARES_START):
            return 0
        if not self.wins_corner(hsp, hsp.query.stop, hsp.subject.stop, SHARES_END):
            return 0
        self.members.push_back(Member(hsp, 0, False))
        cdef int32_t member, count = self.members.size() - 1
        if count > FEW:
            for member in range(1 if count == FEW + 1 else count, count + 1):
                self.file(member)
        return 0

    cdef int file(self, int32_t member) except -1 nogil:
        cdef const Hsp* hsp = &self.members[member].hsp
        cdef int32_t inner, node = self.node_for(Cursor(ROOT, 0, self.query_length), hsp.query)
        if not self.nodes[node].content:
            inner = self.new_node()
            self.nodes[node].content = inner
        node = self.node_for(Cursor(self.nodes[node].content, 0, self.subject_length), hsp.subject)
        self.members[member].next, self.nodes[node].content = self.nodes[node].content, member
        return 0

    cdef int drop_covered(self, vector[Hsp]& hsps) except -1 nogil:
        """Go through the HSPs in their order: delete each one that is covered, and add each other one."""
        cdef size_t index, kept = 0
        for index in range(hsps.size()):
            if not self.covers(hsps[index]):
                self.add(hsps[index])
                hsps[kept] = hsps[index]
                kept += 1
        truncate(hsps, kept)
        return 0

    cdef bint wins_corner(self, const Hsp& hsp, int32_t query, int32_t subject, Relation shares) noexcept nogil:
        cdef Member* rival = self.find(Range(query, query), Range(subject, subject), shares, hsp)
        if rival == NULL:
            return True
        rival.evicted = beats(hsp, rival.hsp)
        return rival.evicted

    cdef Member* find(self, Range query, Range subject, Relation relation, const Hsp& hsp) noexcept nogil:
        """A member that is related to the HSP, from among those that may contain the two ranges."""
        cdef Cursor inner, outer = Cursor(ROOT, 0, self.query_length)
        cdef int32_t member, count = self.members.size() - 1
        for member in range(1, count + 1 if count <= FEW else 0):
            if self.is_related(self.members[member], relation, hsp):
                return &self.members[member]
        while outer.node and count > FEW:
            inner = Cursor(self.nodes[outer.node].content, 0, self.subject_length)
            while inner.node:
                member = self.nodes[inner.node].content
                while member:
                    if self.is_related(self.members[member], relation, hsp):
                        return &self.members[member]
                    member = self.members[member].next
                descend(&inner, self.nodes.data(), subject)
            descend(&outer, self.nodes.data(), query)
        return NULL

    cdef bint is_related(self, const Member& member, Relation relation, const Hsp& hsp) noexcept nogil:
        if member.evicted or not same_strands(member.hsp, hsp):
            return False
        if relation != COVERS:
            return same_start(member.hsp, hsp) if relation == SHARES_START else same_end(member.hsp, hsp)
        return member.hsp.score >= hsp.score and holds(member.hsp, hsp) and (
            self.separation == 0
            or llabs(start_diagonal(member.hsp) - start_diagonal(hsp)) < self.separation
            or llabs(end_diagonal(member.hsp) - end_diagonal(hsp)) < self.separation
        )

    cdef int32_t node_for(self, Cursor cursor, Range range) except -1 nogil:
        cdef int32_t child
        cdef int side = side_of(cursor, range)
        while side >= 0:
            if not self.nodes[cursor.node].children[side]:
                child = self.new_node()
                self.nodes[cursor.node].children[side] = child
            descend(&cursor, self.nodes.data(), range)
            side = side_of(cursor, range)
        return cursor.node

    cdef int32_t new_node(self) except -1 nogil:
        self.nodes.resize(self.nodes.size() + 1)
        return self.nodes.size() - 1


cdef bint beats(const Hsp& newcomer, const Hsp& member) noexcept nogil:
    if newcomer.score != member.score:
        return newcomer.score > member.score
    if span(newcomer.query) != span(member.query):
        return span(newcomer.query) < span(member.query)
    return span(newcomer.subject) < span(member.subject)
