from cpython.conversion cimport PyOS_double_to_string
from cpython.mem cimport PyMem_Free
from libc.string cimport strlen
from libcpp.string cimport string


cdef inline int write_double(string& out, double number, char notation, int precision) except -1:
    """As printf's %e, %f or %g, but with a decimal point in every locale."""
    cdef char* text = PyOS_double_to_string(number, notation, precision, 0, NULL)
    try:
        out.append(text, strlen(text))
    finally:
        PyMem_Free(text)
    return 0
