"""The choice of instruction set, which changes the speed of a search and never its result."""

cimport cython


cdef extern from "kernels.h" namespace "cyblast" nogil:
    const Kernels* avx512_kernels()
    const Kernels* neon_kernels()


cdef const Kernels* kernels_of(str name) except? NULL:
    """NULL if this processor cannot run them."""
    if name == "avx512":
        return avx512_kernels()
    return avx2_kernels() if name == "avx2" else neon_kernels() if name == "neon" else NULL


def available_backends():
    """The names of the backends that this processor can run, fastest first."""
    return (*[name for name in ("avx512", "avx2", "neon") if kernels_of(name) != NULL], "scalar")


@cython.final
cdef class Backend:
    """The kernels of one instruction set; by default the fastest."""

    def __init__(self, name=None):
        available = available_backends()
        self.name = name or available[0]
        if self.name not in available:
            raise ValueError(f"{name!r} is not a backend of this machine, which has {', '.join(available)}")
        self.kernels = kernels_of(self.name)
