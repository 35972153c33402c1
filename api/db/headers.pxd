cdef enum:  # tags and lengths in BER
    INTEGER = 0x02
    STRING = 0x1A
    SEQUENCE = 0x30
    FIELD = 0xA0  # plus k: wraps field k of a SEQUENCE, or alternative k of a CHOICE
    LONG_LENGTH = 0x80  # plus the number of bytes of the length; with none, the value runs to an end mark


cdef tuple ID_TAGS  # the alternatives of a Seq-id, in their order
