"""Readying a thread for the C++ exception that tells of a lack of memory."""


cdef extern from * nogil:
    """
    #include <exception>
    static void touch_exception_state() { [[maybe_unused]] volatile int count = std::uncaught_exceptions(); }
    """
    void touch_exception_state()


def prepare_to_unwind():
    """The C++ library allocates a thread's state at its first exception, and ends the process if it then cannot."""
    touch_exception_state()
