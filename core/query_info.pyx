"""QueryInfo: where each context of a batch of queries lies, and its statistics."""

cimport cython
from libc.stdint cimport INT32_MAX


@cython.final
cdef class QueryInfo:
    """Each sequence of the block is one context. Each query has one for each of the frames.

    The block must not change afterwards.
    """

    def __init__(self, SequenceBlk block not None, frames=(0,), query_lengths=None):
        if block.letters.size() > INT32_MAX // 2:
            raise OverflowError("the queries of one batch are too long")
        self.block, self.contexts_per_query = block, len(frames)
        self.query_count = block.count() // self.contexts_per_query
        self.contexts.resize(block.count())
        self.profile_owners = []
        cdef vector[int] frame_list = frames
        cdef int32_t index, length
        for index in range(block.count()):
            self.contexts[index].query = index // self.contexts_per_query
            self.contexts[index].frame = frame_list[index % self.contexts_per_query]
            self.contexts[index].offset = block.starts[index]
            self.contexts[index].sequence = block.get(index)
            self.contexts[index].query_length = length = self.contexts[index].sequence.length
            if query_lengths:
                self.contexts[index].query_length = query_lengths[self.contexts[index].query]
            self.concatenated_length += length + (length > 0 and index < block.count() - 1)

    def __len__(self):
        return self.contexts.size()

    def __getitem__(self, Py_ssize_t index):
        """The figures of one context, as a dict."""
        if not 0 <= index < len(self):
            raise IndexError(index)
        cdef Context* context = &self.contexts[index]
        return {
            "query": context.query,
            "frame": context.frame,
            "offset": context.offset,
            "length": context.sequence.length,
            "valid": context.valid,
            "highest_pssm_score": context.profile.highest if context.profile else 0,
            "ungapped_lambda": context.ungapped.lambda_,
            "ungapped": (context.ungapped.lambda_, context.ungapped.K, context.ungapped.H),
            "karlin": (context.karlin.lambda_, context.karlin.K, context.karlin.H),
            "length_adjustment": context.length_adjustment,
            "search_space": context.search_space,
            "ungapped_drop": context.ungapped_drop,
            "ungapped_cutoff": context.ungapped_cutoff,
            "gapped_cutoff": context.gapped_cutoff,
        }

    cdef int32_t context_at(self, int32_t position) noexcept nogil:
        """The last context that begins at or before a position in the block."""
        cdef int32_t half, first = 0, count = self.contexts.size()
        while count > 1:  # without a branch on the comparison, which could not be predicted
            half = count // 2
            first += half if self.contexts[first + half].offset <= position else 0
            count -= half
        return first

    cpdef bint is_searched(self, int32_t query) except -1:
        cdef int32_t context
        for context in range(query * self.contexts_per_query, (query + 1) * self.contexts_per_query):
            if self.contexts.at(context).valid:
                return True
        return False

    def unsearched(self):
        """The queries that have no valid context."""
        cdef int32_t query
        return {query for query in range(self.query_count) if not self.is_searched(query)}
