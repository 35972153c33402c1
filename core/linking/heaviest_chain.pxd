from libc.stdint cimport int32_t, int64_t
from libcpp cimport bool
from libcpp.vector cimport vector

from cyblast.core.sequence cimport Range

cdef enum:
    UNBOUNDED = 0  # as a reach


cdef struct Box:
    int32_t score
    Range query
    Range subject


cdef struct Node:  # a box as the last sweep over it left it; a key is the weight of a chain, then its first box
    int64_t tail  # the key of the best chain that starts with it
    int64_t through  # the key of the best chain that holds it
    int32_t weight
    int32_t next  # in its tail, or -1
    int32_t sweep
    bool is_removed
    bool is_in_best


cdef struct Corner:  # the start or the end of a box
    int32_t box
    int32_t rank  # along the subject, among the corners of its shortlist
    bint is_end


cdef struct Shortlist:
    int64_t floor  # every chain with at least this key lies within the list
    vector[Corner] corners  # in order along the query


cdef struct Chains:
    vector[int32_t] best  # empty while it is not known
    int32_t reach
    int32_t sweep
    vector[Node] nodes
    vector[Shortlist] shortlists  # each is part of the one before
    vector[int64_t] tails  # a heap of the keys of the last shortlist that reach its floor
    vector[int32_t] followers  # only with a bounded reach, like the next
    vector[size_t] first_followers
    vector[int64_t] scratch


cdef int start_chains(Chains* chains, const vector[Box]& boxes, int32_t cutoff, int32_t reach) except -1 nogil
cdef int find_best(Chains* chains) except -1 nogil
cdef void remove_box(Chains* chains, int32_t box) noexcept nogil


cdef inline bint may_follow(const Box& box, const Box& follower) noexcept nogil:
    return follower.query.start > box.query.stop and follower.subject.start > box.subject.stop
