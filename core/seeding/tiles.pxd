# Rows of scores, striped in tiles as the kernel of the sweep reads them.

from libc.stdint cimport int8_t, int32_t, uint8_t
from libc.string cimport memset
from libcpp.vector cimport vector

from cyblast.core.backend cimport (
    SWEEP_MAX_STRIPES,
    SWEEP_PROFILE_STRIPES,
    SWEEP_ZERO,
    VECTOR_ALIGNMENT,
    SweepPeak,
    SweepTask,
    aligned,
)
from cyblast.core.letters.alphabet cimport ALPHABET_SIZE

cdef enum:
    STRETCH = 2048  # columns at a time, so that they stay in the first-level cache with their edges and one tile
    PEAK_ROOM = 2048  # more than a column of a tile has cells


cdef struct Tile:
    int32_t first_row
    int32_t stripes
    int32_t lanes
    bint is_alone
    int8_t* profile
    int8_t* limits  # by lane


cdef struct Stretch:  # columns on their way down through the tiles
    const uint8_t* letters
    int32_t count
    int32_t spacing
    int32_t edges[STRETCH]
    SweepPeak peaks[PEAK_ROOM]


cdef inline int lay_out_tiles(
    int32_t stripes, int32_t lanes, vector[int8_t]& storage, vector[Tile]& tiles
) except -1 nogil:
    """As few as hold the stripes, and about equally high. The caller fills their profiles and limits."""
    cdef int32_t index, count = (stripes + SWEEP_MAX_STRIPES - 1) // SWEEP_MAX_STRIPES
    cdef size_t profile_size = ALPHABET_SIZE * SWEEP_PROFILE_STRIPES * lanes
    storage.resize(max(storage.size(), count * (profile_size + VECTOR_ALIGNMENT) + VECTOR_ALIGNMENT))
    cdef Tile tile = Tile(0, 0, lanes, count == 1, <int8_t*> aligned(storage.data()), NULL)
    tiles.clear()
    for index in range(count):
        tile.stripes, tile.limits = (stripes + index) // count, tile.profile + profile_size
        tiles.push_back(tile)
        tile.first_row, tile.profile = tile.first_row + tile.stripes * lanes, tile.limits + VECTOR_ALIGNMENT
    return 0


cdef inline int32_t top_row(Tile tile, int32_t lane) noexcept nogil:
    """The stripes of a lane hold the rows from this one on."""
    return tile.first_row + (tile.lanes - 1 - lane) * tile.stripes


cdef inline void set_score(
    Tile tile, Py_ssize_t lane, Py_ssize_t stripe, Py_ssize_t letter, int8_t score
) noexcept nogil:
    tile.profile[(letter * SWEEP_PROFILE_STRIPES + stripe) * tile.lanes + lane] = score


cdef inline void begin_stretch(Stretch* stretch, const uint8_t* letters, int32_t count, int32_t spacing) noexcept nogil:
    stretch.letters, stretch.count, stretch.spacing = letters, count, spacing


cdef inline SweepTask task_for(Tile tile, Stretch* stretch, int8_t* column) noexcept nogil:
    """`column` has the latest scores of all tiles, from its first aligned byte on. The tiles must come in order."""
    cdef SweepTask task
    if tile.first_row == 0 and not tile.is_alone:
        memset(stretch.edges, SWEEP_ZERO, stretch.count * sizeof(int32_t))
    task.profile, task.limits, task.stripes = tile.profile, tile.limits, tile.stripes
    task.scores = <int8_t*> aligned(column) + tile.first_row
    task.spacing, task.letters, task.columns = stretch.spacing, stretch.letters, stretch.count
    task.edges = <int32_t*> NULL if tile.is_alone else &stretch.edges[0]
    task.peaks, task.peak_room = stretch.peaks, PEAK_ROOM
    return task
