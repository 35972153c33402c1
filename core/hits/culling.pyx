"""-culling_limit: an HSP is dropped once so many others have dominated it.

The rivals are kept in an interval tree that grows where they crowd. BLAST+ compares only those that its own tree brings
together, and its results show it, so the shape of the tree and each shortcut below are part of the rule.
"""

cimport cython
from libc.stdint cimport int32_t, int64_t
from libcpp.algorithm cimport reverse
from libcpp.vector cimport vector

from cyblast.core.hits.contest cimport Contest, Entry
from cyblast.core.hits.hitlist cimport order_hsps_by_evalue, sort_by_rank
from cyblast.core.hits.hsp cimport Hit, Hsp, span
from cyblast.core.itree cimport Cursor, Node, child_of, descend, side_of
from cyblast.core.query_info cimport Context, QueryInfo
from cyblast.core.sequence cimport Range

cdef enum:
    FIRST_ROOT = 1  # node 0 stands for "none"
    CROWD = 20  # a leaf with this many rivals is split


cdef struct Rival:
    int64_t lives
    Entry entry


@cython.final
cdef class Culling(Contest):
    """Each frame of a translated query has its own tree. The strands of a nucleotide query share one."""

    cdef int64_t lives
    cdef bint joins_strands
    cdef int32_t tree_count
    cdef vector[Node] nodes
    cdef vector[vector[Rival]] rivals  # by node
    cdef vector[int32_t] spare_nodes

    def __init__(self, QueryInfo queries not None, int32_t query, int64_t lives):
        super().__init__(queries, query)
        self.lives, self.joins_strands = lives, queries.block.alphabet.is_nucleotide
        self.tree_count = 1 if self.joins_strands else queries.contexts_per_query
        self.nodes.resize(FIRST_ROOT + self.tree_count)
        self.rivals.resize(self.nodes.size())

    cdef void line_up(self, vector[Hit]& hits) noexcept nogil:
        order_hsps_by_evalue(hits)
        sort_by_rank(hits)

    cdef bint admit(self, const Hsp& hsp, int32_t oid) except -1 nogil:
        cdef const Context* context = &self.queries.contexts[hsp.context]
        cdef int32_t length = context.sequence.length
        cdef Cursor home, cursor = Cursor(FIRST_ROOT + hsp.context % self.tree_count, 0, length)
        cdef Rival newcomer = Rival(self.lives, Entry(hsp.query, oid, hsp))
        if self.joins_strands and context.frame < 0:
            newcomer.entry.range = Range(length - hsp.query.stop, length - hsp.query.start)
        while cursor.node:
            if not survives(&newcomer, self.rivals[cursor.node]):
                return False
            home = cursor
            descend(&cursor, self.nodes.data(), newcomer.entry.range)
        self.attack(home.node, newcomer.entry, False)  # the rivals in the nodes above are spared
        self.rivals[home.node].push_back(newcomer)
        if not self.is_leaf(home.node):
            self.visit(home, 0, newcomer.entry)
            self.visit(home, 1, newcomer.entry)
        elif self.rivals[home.node].size() >= CROWD:
            self.split(home)
        return True

    cdef int visit(self, Cursor parent, int side, const Entry& newcomer) except -1 nogil:
        """Carry the attack into one child, and remove the child if nothing is left of it."""
        cdef Cursor cursor = child_of(parent, self.nodes.data(), side)
        if not cursor.node:
            return 0
        side_below = side_of(cursor, newcomer.range)
        if side_below >= 0 and not self.is_leaf(cursor.node):
            return self.visit(cursor, side_below, newcomer)
        self.visit(cursor, 0, newcomer)
        self.visit(cursor, 1, newcomer)
        self.attack(cursor.node, newcomer, newcomer.range.start <= cursor.low and newcomer.range.stop >= cursor.high)
        if self.is_leaf(cursor.node) and self.rivals[cursor.node].empty():
            self.spare_nodes.push_back(cursor.node)
            self.link(parent.node, side, 0)
        return 0

    cdef void attack(self, int32_t node, const Entry& newcomer, bint spans_node) noexcept nogil:
        """A newcomer that spans the node's interval takes a life from all there, whether it dominates them or not."""
        cdef vector[Rival]* rivals = &self.rivals[node]
        cdef Rival* rival
        cdef size_t index, kept = 0
        for index in range(rivals.size()):
            rival = rivals.data() + index
            rival.lives -= spans_node or dominates(newcomer, rival.entry)
            if rival.lives == 0:
                self.expel(rival.entry.oid)
                continue
            if kept < index:
                rivals[0][kept] = rival[0]
            kept += 1
        rivals.erase(rivals.begin() + kept, rivals.end())

    cdef int split(self, Cursor leaf) except -1 nogil:
        """Those that lie to one side of the midpoint move down, by one level only and in reverse order."""
        cdef vector[Rival] crowd
        cdef Rival rival
        cdef int32_t node
        crowd.swap(self.rivals[leaf.node])
        for rival in reversed(crowd):
            side = side_of(leaf, rival.entry.range)
            node = leaf.node if side < 0 else self.grow_child(leaf.node, side)
            self.rivals[node].push_back(rival)
        reverse(self.rivals[leaf.node].begin(), self.rivals[leaf.node].end())
        return 0

    cdef int32_t grow_child(self, int32_t parent, int side) except -1 nogil:
        if not self.nodes[parent].children[side]:
            if self.spare_nodes.empty():
                self.spare_nodes.push_back(self.nodes.size())
                self.nodes.resize(self.nodes.size() + 1)
                self.rivals.resize(self.nodes.size())
            self.link(parent, side, self.spare_nodes.back())
            self.spare_nodes.pop_back()
        return self.nodes[parent].children[side]

    cdef inline void link(self, int32_t parent, int side, int32_t child) noexcept nogil:
        self.nodes[parent].children[side] = child

    cdef inline bint is_leaf(self, int32_t node) noexcept nogil:
        return not self.nodes[node].children[0] and not self.nodes[node].children[1]

    cdef int award_all(self) except -1 nogil:
        cdef int32_t tree
        for tree in range(self.tree_count):
            self.award_below(FIRST_ROOT + tree)
        return 0

    cdef int award_below(self, int32_t node) except -1 nogil:
        """In the order of BLAST+, which shows where HSPs differ only in their strands or frames."""
        while not self.rivals[node].empty():
            self.award(self.rivals[node].back().entry)
            self.rivals[node].pop_back()
        for side in range(2):
            if self.nodes[node].children[side]:
                self.award_below(self.nodes[node].children[side])
        return 0


cdef bint survives(Rival* newcomer, const vector[Rival]& rivals) noexcept nogil:
    cdef size_t index
    for index in range(rivals.size()):
        newcomer.lives -= dominates(rivals[index].entry, newcomer.entry)
        if newcomer.lives == 0:
            return False
    return True


cdef inline bint dominates(const Entry& a, const Entry& b) noexcept nogil:
    """A must overlap half of B. Then a relative lead in score counts three times as much as one in length."""
    cdef int64_t a_length = span(a.range), b_length = span(b.range)
    cdef int64_t overlap = min(a.range.stop, b.range.stop) - max(a.range.start, b.range.start)
    if 2 * overlap < b_length:
        return False
    cdef int64_t lead = a.hsp.score * (2 * a_length + b_length) - b.hsp.score * (a_length + 2 * b_length)
    if lead:
        return lead > 0
    if a.hsp.score != b.hsp.score:
        return a.hsp.score > b.hsp.score
    return a.oid < b.oid if a.oid != b.oid else a.hsp.subject.start <= b.hsp.subject.start
