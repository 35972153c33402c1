"""The lagged Fibonacci generator with which BLAST+ picks a base for an ambiguous letter. Its draws decide hits."""

cdef enum:
    FIRST_ADDEND = 12
    DISCARDED_DRAWS = 10 * GENERATOR_WORDS
    SEED_MULTIPLIER = 1103515245
    SEED_INCREMENT = 12345

# The state of NCBI's generator before any seeding (public domain).
cdef uint32_t[GENERATOR_WORDS] UNSEEDED_WORDS = [
    0xD53F1852, 0xDFC78B83, 0x4F256096, 0x0E643DF7, 0x82C359BF, 0xC7794DFA, 0xD5E9FFAA, 0x2C8CB64A, 0x2F07B334,
    0xAD5A7EB5, 0x96DC0CDE, 0x6FC24589, 0xA5853646, 0xE71576E2, 0x0DAE30DF, 0xB09CE711, 0x5E56EF87, 0x4B4B0082,
    0x6F4F340E, 0xC5BB17E8, 0xD788D765, 0x67498087, 0x9D7ABA26, 0x261351D4, 0x411EE7EA, 0x0393A263, 0x2C5A5835,
    0xC115FCD8, 0x25E9132C, 0xD0C6E906, 0xC2BC5B2D, 0x6C065C98, 0x6E37BD55,
]


cdef Generator unseeded_generator() noexcept nogil:
    cdef Generator generator
    cdef int index
    for index in range(GENERATOR_WORDS):
        generator.words[index] = UNSEEDED_WORDS[index]
    generator.target, generator.addend = GENERATOR_WORDS - 1, FIRST_ADDEND
    return generator


cdef Generator seeded_generator(uint32_t seed) noexcept nogil:
    cdef Generator generator = unseeded_generator()
    cdef int index
    for index in range(GENERATOR_WORDS):
        generator.words[index] = seed
        seed = seed * <uint32_t> SEED_MULTIPLIER + <uint32_t> SEED_INCREMENT
    for _ in range(DISCARDED_DRAWS):
        draw(&generator)
    return generator


def draws(int count, seed=None):
    """The first numbers of a generator."""
    cdef Generator generator = unseeded_generator() if seed is None else seeded_generator(seed)
    return [draw(&generator) for _ in range(count)]
