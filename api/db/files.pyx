"""The files of a database while they are open, and what happens if one changes or fails meanwhile."""

import os

from cyblast.api.errors import DatabaseError

cimport cython
from cpython.buffer cimport PyBuffer_FillInfo
from cpython.bytes cimport PyBytes_FromStringAndSize
from cpython.exc cimport PyErr_CheckSignals
from libc.errno cimport EINTR, ENOMEM, errno
from libc.signal cimport SIGBUS, raise_
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy, strlen
from posix.fcntl cimport O_CLOEXEC, O_NONBLOCK, O_RDONLY, open as open_file
from posix.mman cimport MAP_FAILED, MAP_SHARED, PROT_READ, mmap, munmap
from posix.resource cimport RLIMIT_NOFILE, getrlimit, rlim_t, rlimit
from posix.signal cimport SA_SIGINFO, sigaction, sigaction_t, sigemptyset, siginfo_t
from posix.stat cimport fstat, stat
from posix.unistd cimport STDERR_FILENO, _exit, close, pause, pread, write


cdef extern from * nogil:
    """
    #ifdef __APPLE__
    #define st_mtim st_mtimespec
    #endif

    #ifndef __has_feature
    #define __has_feature(feature) 0
    #endif
    #if defined(__SANITIZE_ADDRESS__) || __has_feature(address_sanitizer)
    extern "C" void __asan_poison_memory_region(const volatile void*, size_t);
    extern "C" void __asan_unpoison_memory_region(const volatile void*, size_t);
    #define GUARD_SIZE 4096
    #define raise_guard(end) __asan_poison_memory_region(end, GUARD_SIZE)
    #define lower_guard(end) __asan_unpoison_memory_region(end, GUARD_SIZE)
    #else
    #define GUARD_SIZE 0
    #define raise_guard(end)
    #define lower_guard(end)
    #endif
    """
    # AddressSanitizer does not know where a mapped file ends, unless the bytes after it are marked.
    const int GUARD_SIZE
    void raise_guard(const uint8_t* end)
    void lower_guard(const uint8_t* end)

    int __sync_fetch_and_add(int* number, int step)


cdef enum:
    LARGEST_COPY = 1 << 14
    MOST_DESCRIPTORS = 512
    LONGEST_READ = 1 << 30  # macOS refuses one of 2 GiB

cdef Mapping* newest_mapping = NULL


@cython.final
cdef class DatabaseFile:
    """An open file, which goes on giving what it held even if another takes its name. It raises DatabaseError.

    A small file is copied. A large one is mapped if it is to be used `in_place`, as a buffer. Otherwise it is read
    through its descriptor, where a failure is only an error and no neighbouring pages become resident; but hundreds of
    volumes would run out of descriptors, so the later ones are mapped too.
    """

    def __cinit__(self, str path not None, *, bint in_place=False):
        self.descriptor = -1
        self.path, self.encoded_path = path, os.fsencode(path)
        self.descriptor = open_file(self.encoded_path, O_RDONLY | O_CLOEXEC | O_NONBLOCK)  # a pipe must not hold us up
        if self.descriptor < 0 or fstat(self.descriptor, &self.opened):
            self.fail()
        self.size = self.opened.st_size
        if self.size <= LARGEST_COPY:
            self.copy()
        elif in_place or not may_keep(self.descriptor):
            self.map()
        if self.data:
            close(self.descriptor)
            self.descriptor = -1

    def __dealloc__(self):
        if self.mapping.start:
            unlist(&self.mapping)
            lower_guard(self.data + self.size)
            munmap(<void*> self.data, self.size + GUARD_SIZE)
        else:
            free(<void*> self.data)
        if self.descriptor >= 0:
            close(self.descriptor)

    def __len__(self):
        return self.size

    def __getbuffer__(self, Py_buffer* view, int flags):
        if not self.data:
            raise BufferError(f"{self.path} was not opened to be used in place")
        PyBuffer_FillInfo(view, self, <void*> self.data, self.size, True, flags)

    def read(self, start, size):
        if not 0 <= start <= start + size <= self.size:
            raise DatabaseError(f"{self.path} is truncated or damaged: it ends after {self.size} bytes")
        cdef bytes piece = PyBytes_FromStringAndSize(NULL, size)
        if self.data:
            self.require_unchanged()
            memcpy(<char*> piece, self.data + <int64_t> start, len(piece))
        else:
            self.read_into(piece, start, size)
        return piece

    def require_size(self, expected):
        self.require_at_least(expected)
        if self.size > expected:
            raise DatabaseError(
                f"{self.path} does not match the index: it has {self.size} bytes, and should have {expected}"
            )

    def require_at_least(self, expected):
        if self.size < expected:
            raise DatabaseError(f"{self.path} is truncated: it has {self.size} bytes, and should have {expected}")

    def require_unchanged(self):
        """A mapping shows whatever is written over its file, and kills the process that reads where it has shrunk."""
        cdef struct_stat now
        if self.mapping.start and not stat(self.encoded_path, &now) and is_same_file(&now, &self.opened):
            self.refuse_change(&now)

    def require_unreplaced(self):
        """If this holds after other files of a database were opened, no build has exchanged those either."""
        cdef struct_stat now
        if stat(self.encoded_path, &now) or not is_same_file(&now, &self.opened) or differ(&now, &self.opened):
            raise DatabaseError(f"{self.path} was replaced while the database was being opened; try again")

    cdef copy(self):
        self.data = <uint8_t*> malloc(self.size or 1)
        if not self.data:
            raise MemoryError
        self.read_into(<uint8_t*> self.data, 0, self.size)

    cdef map(self):
        cdef void* address = mmap(NULL, self.size + GUARD_SIZE, PROT_READ, MAP_SHARED, self.descriptor, 0)
        if address == MAP_FAILED:
            self.fail()
        self.data = <const uint8_t*> address
        self.mapping = Mapping(self.data, self.size, <const char*> self.encoded_path, NULL, NULL)
        enlist(&self.mapping)
        raise_guard(self.data + self.size)

    cdef read_into(self, uint8_t* target, int64_t start, int64_t size):
        cdef struct_stat now
        cdef int64_t count = 1, done = 0
        while count and done < size:
            count = pread(self.descriptor, target + done, min(size - done, <int64_t> LONGEST_READ), start + done)
            if count < 0 and errno != EINTR:
                self.fail()
            done += max(count, 0)
            PyErr_CheckSignals()
        if fstat(self.descriptor, &now):
            self.fail()
        self.refuse_change(&now)
        if done < size:
            raise DatabaseError(f"{self.path} is truncated: it ends after {start + done} bytes")

    cdef refuse_change(self, const struct_stat* now):
        if differ(now, &self.opened):
            raise DatabaseError(f"{self.path} has been truncated or written to since the database was opened")

    cdef fail(self):
        cdef int cause = errno
        raise (MemoryError if cause == ENOMEM else DatabaseError)(f"{self.path} cannot be read: {os.strerror(cause)}")


cdef inline bint is_same_file(const struct_stat* one, const struct_stat* other) noexcept:
    return one.st_dev == other.st_dev and one.st_ino == other.st_ino


cdef inline bint differ(const struct_stat* one, const struct_stat* other) noexcept:
    return (
        one.st_size != other.st_size
        or one.st_mtim.tv_sec != other.st_mtim.tv_sec
        or one.st_mtim.tv_nsec != other.st_mtim.tv_nsec
    )


cdef bint may_keep(int descriptor) noexcept:
    """A new descriptor has the lowest free number, which thus tells how many the process has."""
    cdef rlimit limit
    return descriptor < MOST_DESCRIPTORS and not getrlimit(RLIMIT_NOFILE, &limit) and (
        <rlim_t> descriptor < limit.rlim_cur // 2
    )


cdef void enlist(Mapping* mapping) noexcept:
    global newest_mapping
    mapping.older = newest_mapping
    if newest_mapping:
        newest_mapping.newer = mapping
    newest_mapping = mapping


cdef void unlist(Mapping* mapping) noexcept:
    global newest_mapping
    if mapping.older:
        mapping.older.newer = mapping.newer
    if mapping.newer:
        mapping.newer.older = mapping.older
    else:
        newest_mapping = mapping.older


cdef bytes kept_heading = None
cdef const char* exit_heading
cdef int exit_code, exiting_threads
cdef sigaction_t former_action


def exit_on_failed_read(int code, str heading not None):
    """From now on, end the process with this code and a message if a page of a mapped file cannot be read.

    The system tells of that by SIGBUS, in the midst of a loop that can neither go on nor raise. A signal's handler and
    the end of the process belong to the program, so the library never calls this itself.
    """
    global kept_heading, exit_heading, exit_code
    cdef sigaction_t action
    if kept_heading is not None:
        return
    kept_heading = heading.encode()
    exit_heading, exit_code = kept_heading, code
    action.sa_sigaction, action.sa_flags = on_bus_error, SA_SIGINFO
    sigemptyset(&action.sa_mask)
    sigaction(SIGBUS, &action, &former_action)


cdef void on_bus_error(int _number, siginfo_t* fault, void* _context) noexcept nogil:
    """It takes no lock, since the programs open and close no database while other threads search."""
    cdef const Mapping* mapping = newest_mapping
    while mapping and <size_t> fault.si_addr - <size_t> mapping.start >= <size_t> mapping.size:
        mapping = mapping.older
    if not mapping:
        sigaction(SIGBUS, &former_action, NULL)
        raise_(SIGBUS)
        return
    if __sync_fetch_and_add(&exiting_threads, 1):
        while True:
            pause()
    say(exit_heading)
    say(mapping.path)
    say(" can no longer be read: it was truncated or removed, or its device failed. Any output is incomplete.\n")
    _exit(exit_code)


cdef inline ssize_t say(const char* text) noexcept nogil:
    return write(STDERR_FILENO, text, strlen(text))
