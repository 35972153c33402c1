cdef extern from "huge_pages.h" namespace "cyblast" nogil:
    cdef cppclass HugePages[T]:
        pass
