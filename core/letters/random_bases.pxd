from libc.stdint cimport uint32_t


cdef enum:
    GENERATOR_WORDS = 33


cdef struct Generator:
    uint32_t words[GENERATOR_WORDS]
    int target  # the word that the next draw changes
    int addend  # the word that it adds to it


cdef Generator seeded_generator(uint32_t seed) noexcept nogil
cdef Generator unseeded_generator() noexcept nogil


cdef inline uint32_t draw(Generator* generator) noexcept nogil:
    """The next number, of 31 bits."""
    cdef uint32_t word = generator.words[generator.target] + generator.words[generator.addend]
    generator.words[generator.target] = word
    generator.target = (generator.target or GENERATOR_WORDS) - 1
    generator.addend = (generator.addend or GENERATOR_WORDS) - 1
    return word >> 1
