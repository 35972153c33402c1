cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.vector cimport vector

from cyblast.core.hits.hsp cimport Hsp
from cyblast.core.sequence cimport Range


cdef struct Node:
    int32_t children[2]  # 0 for none
    int32_t content  # on the query axis, the root of a tree on the subject axis; there, the first of a list of members


cdef struct Member:
    Hsp hsp
    int32_t next
    bint evicted


cdef struct Cursor:  # a node and the interval that it stands for
    int32_t node
    int64_t low
    int64_t high


cdef enum Relation:  # of a member to an HSP
    COVERS
    SHARES_START
    SHARES_END


@cython.final
cdef class CoverSet:
    cdef vector[Node] nodes
    cdef vector[Member] members
    cdef int32_t separation
    cdef int32_t query_length
    cdef int32_t subject_length

    cdef int reset(self, int32_t query_length, int32_t subject_length) except -1 nogil
    cdef bint covers(self, const Hsp& hsp) noexcept nogil
    cdef int add(self, const Hsp& hsp) except -1 nogil
    cdef int file(self, int32_t member) except -1 nogil
    cdef int drop_covered(self, vector[Hsp]& hsps) except -1 nogil
    cdef bint wins_corner(self, const Hsp& hsp, int32_t query, int32_t subject, Relation shares) noexcept nogil
    cdef Member* find(self, Range query, Range subject, Relation relation, const Hsp& hsp) noexcept nogil
    cdef bint is_related(self, const Member& member, Relation relation, const Hsp& hsp) noexcept nogil
    cdef int32_t node_for(self, Cursor cursor, Range range) except -1 nogil
    cdef int32_t new_node(self) except -1 nogil


cdef inline int64_t middle_of(Cursor cursor) noexcept nogil:
    return (cursor.low + cursor.high) // 2


cdef inline int side_of(Cursor cursor, Range range) noexcept nogil:
    """0 if the range lies left of the node's midpoint, 1 if right of it, and -1 if it belongs to the node."""
    if cursor.high - cursor.low < 2:
        return -1
    return 0 if range.stop < middle_of(cursor) else 1 if range.start > middle_of(cursor) else -1


cdef inline Cursor child_of(Cursor cursor, const Node* nodes, int side) noexcept nogil:
    if side == 0:
        return Cursor(nodes[cursor.node].children[0], cursor.low, middle_of(cursor))
    return Cursor(nodes[cursor.node].children[1], middle_of(cursor), cursor.high)


cdef inline void descend(Cursor* cursor, const Node* nodes, Range range) noexcept nogil:
    """One step towards the node that the range belongs to; to node 0 if there is no further one."""
    cdef int side = side_of(cursor[0], range)
    if side < 0:
        cursor.node = 0
    else:
        cursor[0] = child_of(cursor[0], nodes, side)
