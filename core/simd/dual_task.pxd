cdef extern from "dual_task.h" namespace "cyblast" nogil:
    cdef struct DualTask:
        const double* rows
        const double* columns
        double relative_entropy
        const double* start_odds
        const double* start_log_odds
        double* joint
        double* log_odds
