"""The choice of instruction set, which changes the speed of a search and never its result."""

cimport cython


def available_backends():
    """The names of the backends that this processor can run, fastest first."""
    return ("avx2", "scalar") if avx2_kernels() != NULL else ("scalar",)


@cython.final
cdef class Backend:
    """The kernels of one instruction set; by default the fastest."""

    def __init__(self, name=None):
        available = available_backends()
        self.name = name or available[0]
        if self.name not in available:
            raise ValueError(f"{name!r} is not a backend of this machine, which has {', '.join(available)}")
        self.kernels = avx2_kernels() if self.name == "avx2" else NULL
