# Kernels do not allocate. One that runs out of room names a buffer, and its caller doubles that and tries again.

from libc.stdint cimport uint8_t
from libcpp.vector cimport vector

from cyblast.core.backend cimport VECTOR_ALIGNMENT, Buffer, aligned
from cyblast.core.containers cimport refill


cdef struct KernelBuffers:
    vector[Buffer] views  # what a kernel is given
    vector[vector[uint8_t]] storage


cdef inline int make_buffers(KernelBuffers* buffers, size_t count, size_t size) except -1 nogil:
    cdef size_t index
    buffers.views.resize(count)
    buffers.storage.resize(count)
    for index in range(count):
        renew_buffer(buffers, index, size)
    return 0


cdef inline int double_buffer(KernelBuffers* buffers, size_t index) except -1 nogil:
    return renew_buffer(buffers, index, 2 * buffers.views[index].size)


cdef inline int renew_buffer(KernelBuffers* buffers, size_t index, size_t size) except -1 nogil:
    refill(buffers.storage[index], size + VECTOR_ALIGNMENT, 0)
    buffers.views[index] = Buffer(<uint8_t*> aligned(buffers.storage[index].data()), size)
    return 0
