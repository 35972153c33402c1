"""Encoding an entry's header in BER, byte for byte as makeblastdb does."""

from cyblast.api.inputs.deflines import ORDINAL_DATABASE

from libc.stdint cimport INT32_MAX, int64_t
from libcpp.string cimport string

from cyblast.api.db.headers cimport FIELD, ID_TAGS, INTEGER, LONG_LENGTH, SEQUENCE, STRING

cdef dict ALTERNATIVES = {tag: number for number, tag in enumerate(ID_TAGS)}
ALTERNATIVES["tr"] = ALTERNATIVES["sp"]
cdef dict RELEASES = {"sp": "reviewed", "tr": "unreviewed"}


def encode_header(deflines, int64_t oid):
    """A defline without ids gets the one that stands for this OID of its volume."""
    cdef string out
    out.reserve(256)
    begin(out, SEQUENCE)
    for defline in deflines:
        put_defline(out, defline, oid)
    end(out, 1)
    return out


cpdef bint is_numeric_tag(str text) except -1:
    """Whether the value of a local or general id is stored as a number."""
    return text.isdigit() and len(text) <= 10 and text.isascii() and text[0] != "0" and int(text) <= INT32_MAX


cdef int put_defline(string& out, defline, int64_t oid) except -1:
    begin(out, SEQUENCE)
    put_field(out, 0, defline.title)
    begin(out, FIELD + 1)
    begin(out, SEQUENCE)
    for seqid in defline.ids:
        put_id(out, seqid)
    if not defline.ids:
        begin(out, FIELD + ALTERNATIVES["gnl"])
        put_general(out, ORDINAL_DATABASE, oid)
        end(out, 1)
    end(out, 2)
    put_field(out, 2, defline.taxids[0] if defline.taxids else 0)
    if defline.memberships:
        put_field(out, 3, (defline.memberships,))
    if defline.leaf_taxids:
        put_field(out, 4, defline.leaf_taxids)
    if defline.ipg:
        put_field(out, 5, (defline.ipg,))
    return end(out, 1)


cdef int put_id(string& out, seqid) except -1:
    cdef str tag = seqid.tag, label = seqid.label
    begin(out, FIELD + ALTERNATIVES[tag])
    if tag == "lcl":
        put_object(out, int(label) if is_numeric_tag(label) else label)
    elif tag in ("gi", "bbs", "bbm"):
        put_value(out, int(label))
    elif tag == "gim":
        put_fields(out, (int(label),))
    else:
        kind, first, second = (<str> seqid.long_form).split("|", 2)
        if tag == "gnl":
            put_general(out, first, int(second) if is_numeric_tag(second) else second)
        elif tag == "pat":
            put_patent(out, first, second, kind == "pgp")
        elif tag == "pdb":
            chain = second.strip()
            put_fields(out, (first, ord(chain) if len(chain) == 1 else "", "", chain))
        else:
            suffix = label[len(seqid.accession):]  # a dot and the version
            accession = first[:len(first) - len(suffix)]
            put_fields(out, (second, accession, RELEASES.get(tag, ""), suffix and int(suffix[1:])))
    return end(out, 1)


cdef int put_general(string& out, str database, value) except -1:
    begin(out, SEQUENCE)
    put_field(out, 0, database)
    begin(out, FIELD + 1)
    put_object(out, value)
    return end(out, 2)


cdef int put_patent(string& out, str country, str rest, bint is_application) except -1:
    number, _, sequence = rest.rpartition("|")
    begin(out, SEQUENCE)
    put_field(out, 0, int(sequence))
    begin(out, FIELD + 1)
    begin(out, SEQUENCE)
    put_field(out, 0, country)
    begin(out, FIELD + 1)
    put_field(out, is_application, number)
    return end(out, 4)


cdef int put_object(string& out, value) except -1:
    """The choice of a number or a string."""
    return put_field(out, isinstance(value, str), value)


cdef int put_fields(string& out, tuple values) except -1:
    """A SEQUENCE whose fields are the values other than empty strings."""
    cdef int number
    begin(out, SEQUENCE)
    for number, value in enumerate(values):
        if value != "":
            put_field(out, number, value)
    return end(out, 1)


cdef int put_field(string& out, int number, value) except -1:
    begin(out, FIELD + number)
    put_value(out, value)
    return end(out, 1)


cdef int put_value(string& out, value) except -1:
    """A string, an integer or a tuple of them."""
    cdef bytes text
    if isinstance(value, str):
        text = (<str> value).encode("utf-8", "surrogateescape")
        out.push_back(STRING)
        if len(text) >= LONG_LENGTH:
            out.push_back(<char> (LONG_LENGTH + byte_count(len(text), 0)))
        put_digits(out, len(text), byte_count(len(text), 0))
        out.append(<const char*> text, <size_t> len(text))
    elif isinstance(value, tuple):
        begin(out, SEQUENCE)
        for item in value:
            put_value(out, item)
        end(out, 1)
    else:
        out.push_back(INTEGER)
        out.push_back(byte_count(value, 1))
        put_digits(out, value, byte_count(value, 1))
    return 0


cdef inline int byte_count(int64_t value, int sign_bits) noexcept:
    cdef int count = 1
    cdef int64_t size = ~value if value < 0 else value
    while count < 8 and size >> (8 * count - sign_bits):
        count += 1
    return count


cdef inline int put_digits(string& out, int64_t value, int count) except -1:
    while count:
        count -= 1
        out.push_back(<char> (value >> 8 * count))
    return 0


cdef inline int begin(string& out, int tag) except -1:
    out.push_back(<char> tag)
    out.push_back(<char> LONG_LENGTH)
    return 0


cdef inline int end(string& out, size_t levels) except -1:
    out.append(2 * levels, <char> 0)
    return 0
