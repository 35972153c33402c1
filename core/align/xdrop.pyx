"""X-drop alignment cell by cell: the definition that the vector kernel must equal, and its stand-in.

Cells are judged row by row, left to right. One that lies more than the drop below the best score so far, earlier
cells of its own row included, is dead and passes nothing on. The restricted form has gaps along a row in every tenth
row only, and down a column in every tenth column (Cameron, Williams and Cannane, IEEE/ACM TCBB 1:116, 2004).
"""

from libc.stdint cimport int16_t, int32_t, int64_t

from cyblast.core.backend cimport MOVE_COLUMN_LETTER, MOVE_PAIR, MOVE_ROW_LETTER, RESTRICTED_GAP_SPACING
from cyblast.core.profiles.profile cimport ScoreRows, row_at

cdef enum:
    DEAD = -0x40000000
    # A cell's decisions: the move that gave it its score, and whether the gaps that leave it were open before it.
    MOVE_BITS = 3
    DOWN_CONTINUES = 4
    ALONG_CONTINUES = 8


cdef struct Cell:
    int32_t score
    int32_t down  # what it offers the cell below, through a gap


cdef struct Lattice:
    vector[Cell] row  # by column
    int32_t first  # the live cells of the latest row lie in first .. last
    int32_t last
    vector[uint8_t] decisions
    vector[int64_t] row_origins  # where column 0 of each row would be in `decisions`


cdef int plain_xdrop(const XdropTask* task, XdropResult* result, vector[uint8_t]& moves) except -1 nogil:
    """Align outward from the origin. If the task is traced, `moves` gets the path from the far end backwards."""
    cdef Lattice lattice
    cdef int32_t i = 1
    result[0] = XdropResult(0, 0, 0, 0)
    fill_row_zero(task, lattice)
    while i <= task.rows and lattice.first <= lattice.last:
        fill_row(task, lattice, i, result)
        if task.restricted and i == 1:
            finish_restricted_row_one(task, lattice, result.score)
        i += 1
    if task.traced:
        trace(lattice, result.rows, result.columns, moves)
        result.move_count = moves.size()
    return 0


cdef inline const int16_t* scores_of_row(const XdropTask* task, int64_t i) noexcept nogil:
    return row_at(ScoreRows(task.matrix, task.row_letters), (i - 1) * task.direction)


cdef inline int32_t last_column_of_row_zero(const XdropTask* task) noexcept nogil:
    return min(task.columns, (task.drop - task.gap_open) // task.gap_extend)


cdef int fill_row_zero(const XdropTask* task, Lattice& lattice) except -1 nogil:
    """BLAST+ never leaves the last live cell of this row diagonally, so that cell is left out."""
    cdef int32_t j, score
    lattice.first, lattice.last = 0, last_column_of_row_zero(task) - 1
    lattice.row_origins.push_back(0)
    for j in range(lattice.last + 1):
        score = -task.gap_open - j * task.gap_extend if j else 0
        lattice.row.push_back(Cell(score, score - task.gap_open - task.gap_extend))
        lattice.decisions.push_back(MOVE_COLUMN_LETTER)
    return 0


cdef int fill_row(const XdropTask* task, Lattice& lattice, int32_t i, XdropResult* best) except -1 nogil:
    cdef const int16_t* scores = scores_of_row(task, i)
    cdef bint gaps_along = not task.restricted or i % RESTRICTED_GAP_SPACING == 0
    cdef int32_t j = lattice.first, last = lattice.last, first_alive = -1, last_alive = -2
    cdef int32_t above_left = DEAD, along = DEAD, diagonal, down, score, opened
    if task.traced:
        lattice.row_origins.push_back(<int64_t> lattice.decisions.size() - j)
    while j <= task.columns and (j <= last + 1 or along >= best.score - task.drop):
        if j > last:
            set_cell(lattice, j, Cell(DEAD, DEAD))
        diagonal = above_left + scores[task.column_letters[<int64_t> (j - 1) * task.direction]] if j else DEAD
        above_left, down = lattice.row[j].score, lattice.row[j].down
        if task.restricted and j % RESTRICTED_GAP_SPACING:
            down = DEAD
        score = max(diagonal, down, along)
        opened = score - task.gap_open
        if task.traced:
            lattice.decisions.push_back(
                (MOVE_PAIR if score == diagonal else MOVE_ROW_LETTER if score == down else MOVE_COLUMN_LETTER)
                | (DOWN_CONTINUES if down >= opened else 0)
                | (ALONG_CONTINUES if along >= opened else 0)
            )
        if score < best.score - task.drop:
            lattice.row[j], along = Cell(DEAD, DEAD), DEAD
        else:
            if score > best.score:
                best.score, best.rows, best.columns = score, i, j
            first_alive, last_alive = j if first_alive < 0 else first_alive, j
            lattice.row[j] = Cell(score, max(down, opened) - task.gap_extend)
            along = max(along, opened) - task.gap_extend if gaps_along else DEAD
        j += 1
    lattice.first, lattice.last = first_alive, last_alive
    return 0


cdef inline int set_cell(Lattice& lattice, size_t j, Cell cell) except -1 nogil:
    if j == lattice.row.size():
        lattice.row.push_back(cell)
    else:
        lattice.row[j] = cell
    return 0


cdef int finish_restricted_row_one(const XdropTask* task, Lattice& lattice, int32_t best) except -1 nogil:
    """Here BLAST+ does leave row 0's last cell diagonally, and carries that score on as if a gap were open already."""
    cdef int32_t j = last_column_of_row_zero(task)
    if j == task.columns or lattice.last != j:
        return 0
    cdef int32_t score = scores_of_row(task, 1)[task.column_letters[j * task.direction]]
    score -= task.gap_open + j * task.gap_extend
    while lattice.last < task.columns and score >= best - task.drop:
        lattice.last += 1
        set_cell(lattice, lattice.last, Cell(score, score - task.gap_open - task.gap_extend))
        score -= task.gap_extend
    return 0


cdef int trace(Lattice& lattice, int32_t i, int32_t j, vector[uint8_t]& moves) except -1 nogil:
    cdef uint8_t move = MOVE_PAIR, decisions
    moves.clear()
    while i or j:
        decisions = lattice.decisions[lattice.row_origins[i] + j]
        if not decisions & (0 if move == MOVE_PAIR else DOWN_CONTINUES if move == MOVE_ROW_LETTER else ALONG_CONTINUES):
            move = decisions & MOVE_BITS
        moves.push_back(move)
        i -= move != MOVE_COLUMN_LETTER
        j -= move != MOVE_ROW_LETTER
    return 0
