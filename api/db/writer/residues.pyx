"""What is computed from each letter of a sequence that is stored: packed bases, runs of ambiguity, and a hash."""

from libc.stdint cimport int32_t, uint8_t, uint32_t
from libcpp.string cimport string
from libcpp.vector cimport vector

from cyblast.core.letters.alphabet cimport bases_of
from cyblast.core.letters.packed cimport Ambiguity, PackedSeqSrc


cdef enum:
    LONGEST_SHORT_RUN = 15
    LONGEST_RUN = 4095
    LAST_SHORT_START = 0xFFFFFF


def pack_bases(bytes codes not None):
    """Nucleotide codes as a sequence file holds them: the packed bases, and the block that lists ambiguous runs.

    >>> from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET
    >>> [part.hex() for part in pack_bases(NUCLEOTIDE_ALPHABET.encode("ACGTRYACNNNGT"))]
    ['1b31eec1', '0000000350000004a0000005f2000008']
    """
    cdef PackedSeqSrc source = PackedSeqSrc((codes,))
    cdef Py_ssize_t length = len(codes), size = length // 4 + 1
    source.packed.resize(size)
    source.packed[size - 1] |= length % 4  # the last two bits count the bases in their byte
    return (<const char*> source.packed.data())[:size], ambiguity_block(source.ambiguities, length)


def hash_codes(bytes codes not None, bint is_nucleotide):
    """The key of a sequence in the index that -hash_index makes."""
    cdef const uint8_t* data = codes
    cdef uint32_t value = 0
    cdef Py_ssize_t index
    for index in range(len(codes)):
        value = value * 1103515245u + (bases_of(data[index] & 15) if is_nucleotide else data[index]) + 12345u
    return value


cdef bytes ambiguity_block(vector[Ambiguity]& runs, Py_ssize_t length):
    """A count of the words that follow, with its top bit set if a run takes two words; then the runs."""
    cdef string head, words
    cdef bint is_long = length > LAST_SHORT_START
    cdef uint32_t bases, extra, start
    if runs.empty():
        return b""
    for run in runs:
        is_long |= run.stop - run.start > LONGEST_SHORT_RUN
    for run in runs:
        bases, start = bases_of(run.code), run.start
        while start < <uint32_t> run.stop:
            extra = min(<int32_t> (run.stop - start), LONGEST_RUN) - 1
            if is_long:
                append_word(words, bases << 28 | extra << 16)
                append_word(words, start)
            else:
                append_word(words, bases << 28 | extra << 24 | start)
            start += extra + 1
    append_word(head, <uint32_t> is_long << 31 | words.size() // 4)
    return head + words


cdef inline int append_word(string& block, uint32_t word) except -1:
    cdef int shift
    for shift in range(24, -8, -8):
        block.push_back(<char> (word >> shift))
    return 0
