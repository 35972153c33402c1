"""A deadline for Ctrl-C. Python heeds it between steps, but a single step can be long: a megabase in one alignment."""

from libc.signal cimport SIG_DFL, SIG_IGN, SIGALRM, SIGINT, raise_, signal
from posix.signal cimport sigaction, sigaction_t
from posix.time cimport ITIMER_REAL, itimerval, setitimer

cdef enum:
    GRACE = 800_000  # microseconds in which to stop in good order

cdef void (*python_handler)(int) noexcept
cdef bint is_interrupted = False


def limit_wait_after_interrupt():
    """For the command's own process. One that ignores Ctrl-C goes on doing so."""
    global python_handler
    cdef sigaction_t action
    sigaction(SIGINT, NULL, &action)
    if python_handler == NULL and action.sa_handler != SIG_IGN and action.sa_handler != SIG_DFL:
        python_handler, action.sa_handler = action.sa_handler, on_interrupt
        sigaction(SIGINT, &action, NULL)


cdef void on_interrupt(int number) noexcept:
    global is_interrupted
    cdef itimerval timer
    if not is_interrupted:
        is_interrupted = True
        timer.it_interval.tv_sec = timer.it_interval.tv_usec = timer.it_value.tv_sec = 0
        timer.it_value.tv_usec = GRACE
        signal(SIGALRM, on_deadline)
        setitimer(ITIMER_REAL, &timer, NULL)
    python_handler(number)


cdef void on_deadline(int _number) noexcept nogil:
    signal(SIGINT, SIG_DFL)
    raise_(SIGINT)
