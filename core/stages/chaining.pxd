from libc.stdint cimport int32_t

from cyblast.core.hits.hsp cimport Segment
from cyblast.core.stats.scoring cimport GapCosts


cdef Segment* keep_chained(
    Segment* first, Segment* end, GapCosts gaps, int32_t ungapped_cutoff, int32_t gapped_cutoff
) except NULL nogil
