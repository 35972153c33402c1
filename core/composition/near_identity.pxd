from libc.stdint cimport int32_t, uint8_t


cdef int nearly_identical(
    const uint8_t* query,
    int32_t query_length,
    const uint8_t* subject,
    int32_t subject_length,
    double threshold,
    const uint8_t* query_words,
) except -1 nogil
