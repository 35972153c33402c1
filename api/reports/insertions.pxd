# The lines that hang a subject's inserted letters under its row in formats 1 and 2:
#
#     PYFCFMYPFWPFHWMYPM
#        \     \ \
#        |     | |
#      GDS KGEDGEDD
#                |
#              ESN

from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.api.reports.lines cimport pad, put


cdef struct Insertion:
    Py_ssize_t column  # the one that follows it
    string letters


cdef inline int write_insertions(
    string& out, const Insertion* insertions, size_t count, Py_ssize_t start, Py_ssize_t stop, size_t margin
) except -1:
    """For a block of the columns from `start` to `stop`. Those that find no room on a line go to the next."""
    cdef vector[const Insertion*] waiting
    cdef size_t index
    for index in range(count):
        waiting.push_back(insertions + index)
    if count:
        write_pointers(out, waiting, "\\", margin - start, margin + stop - start)
    while not waiting.empty():
        write_pointers(out, waiting, "|", margin - start, margin + stop - start)
        write_letters(out, waiting, margin - start, margin)
    return 0


cdef inline int write_pointers(
    string& out, vector[const Insertion*]& insertions, const char* pointer, Py_ssize_t shift, size_t width
) except -1:
    cdef size_t index, line = out.size()
    for index in range(insertions.size()):
        pad(out, line + shift + insertions[index].column)
        put(out, pointer)
    pad(out, line + width)
    return put(out, "\n")


cdef inline int write_letters(
    string& out, vector[const Insertion*]& waiting, Py_ssize_t shift, size_t margin
) except -1:
    """Each ends under its pointer if it can, and else begins a blank after the one before. Leaves those left over."""
    cdef Py_ssize_t pointer, free = out.size() + margin  # where letters may begin
    cdef size_t index, left_over = 0, line = out.size()
    for index in range(waiting.size()):
        pointer = line + shift + waiting[index].column
        if pointer >= free:
            pad(out, max(pointer + 1 - <Py_ssize_t> waiting[index].letters.size(), free))
            out.append(waiting[index].letters)
        else:
            if pointer == <Py_ssize_t> out.size():
                put(out, "|")
            waiting[left_over] = waiting[index]
            left_over += 1
        free = out.size() + 1
    waiting.resize(left_over)
    return put(out, "\n")
