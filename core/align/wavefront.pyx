"""What greedy extension does alike under linear and affine gap costs.

The method is that of Zhang, Schwartz, Wagner and Miller (J. Comput. Biol. 7:203, 2000). A point that has used i query
and j subject letters lies on diagonal i - j and has extent i + j. Row d holds, for each diagonal, the furthest j that
differences costing d units can reach. A candidate dies, before it slides, if it is worth too little.
"""

cimport cython

from cyblast.core.containers cimport refill


@cython.final
cdef class Wavefront:
    """The X-drop rule, the best point so far, and the choices that a traceback follows."""

    cdef int begin(self, const GreedyTask* task) except -1 nogil:
        self.task, self.result = task, first_row(task)
        self.cost = self.best_cost = 0
        refill(self.bests, 1, self.result.value)
        self.choices.clear()
        refill(self.row_origins, 1, 0)
        self.edits.clear()
        return 0

    cdef uint8_t* begin_row(self, int32_t low, int32_t high) except NULL nogil:
        """Returns room for the choices of the diagonals from `low` to `high`."""
        cdef int64_t start = self.choices.size() if self.task.traced else 0
        cdef int64_t half_reward = self.task.costs.half_reward
        self.cost += 1
        self.champion = Champion(-1, 0)
        cdef int64_t least = self.bests[self.cost - self.task.lag] if self.cost >= self.task.lag else 0
        least = max(least - self.task.drop + <int64_t> self.cost * self.task.costs.unit, 0)
        self.floor = least if half_reward == 1 else (least + half_reward - 1) // half_reward
        self.choices.resize(start + max(<int64_t> high - low + 1, 1))
        if self.task.traced:
            self.row_origins.push_back(start - low)
        return &self.choices[start]

    cdef int end_row(self, bint ties_win) except -1 nogil:
        cdef int64_t value = self.champion.extent * self.task.costs.half_reward
        value -= <int64_t> self.cost * self.task.costs.unit
        if value + ties_win > self.result.value:
            self.result.value, self.best_cost = value, self.cost
            self.result.query = (self.champion.extent + self.champion.diagonal) // 2
            self.result.subject = self.result.query - self.champion.diagonal
        self.bests.push_back(self.result.value)
        return 0
