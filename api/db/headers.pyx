"""Decoding a database entry's header: a Blast-def-line-set in ASN.1's basic encoding rules (BER)."""

from cyblast.api.inputs.deflines import ORDINAL_DATABASE, Defline, unparsed_entry
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.seqids import accession_id, general_id, patent_id, simple_id, structure_id

from cpython.unicode cimport PyUnicode_DecodeUTF8
from libc.stdint cimport int8_t, int64_t, uint8_t


cdef enum:
    END_MARK_SIZE = 2
    ABSENT = -1


cdef struct Value:
    int tag
    const uint8_t* start  # of its contents
    const uint8_t* stop


ID_TAGS = (
    "lcl", "bbs", "bbm", "gim", "gb", "emb", "pir", "sp", "pat", "ref",
    "gnl", "gi", "dbj", "prf", "pdb", "tpg", "tpe", "tpd", "gpp", "nat",
)


def decode_header(bytes header not None, oid, molecule=PROTEIN):
    """The deflines of the entry that has this OID in the whole database. Raises ValueError if they are malformed."""
    cdef const uint8_t* data = header
    cdef Value rest = Value(ABSENT, data, data + len(header))
    cdef Value lines = expect(take(&rest), SEQUENCE)
    deflines = [defline(take(&lines), oid, molecule)]
    while lines.start < lines.stop:
        deflines.append(defline(take(&lines), oid, molecule))
    return deflines


cdef defline(Value line, oid, molecule):
    cdef Value[6] fields
    split_fields(line, fields, 6)
    title = text(fields[0])
    taxids = (number(fields[2]),)
    leaf_taxids = () if fields[4].tag == ABSENT else tuple(numbers(fields[4]))
    if leaf_taxids:
        taxids = tuple(dict.fromkeys(filter(None, taxids + leaf_taxids))) or taxids
    memberships = first_number(fields[3])

    cdef Value ids = expect(fields[1], SEQUENCE)
    cdef Value first = take(&ids)
    if is_ordinal(first):
        return unparsed_entry(oid, title, molecule, taxids, memberships)
    seqids = [seqid(first)]
    while ids.start < ids.stop:
        seqids.append(seqid(take(&ids)))
    return Defline(tuple(seqids), title, "", taxids, memberships, leaf_taxids, first_number(fields[5]))


cdef bint is_ordinal(Value choice) except -1:
    cdef Value database
    if id_tag(choice) != "gnl":
        return False
    split_fields(take(&choice), &database, 1)
    return text(database) == ORDINAL_DATABASE


cdef str id_tag(Value choice):
    if not 0 <= choice.tag - FIELD < len(ID_TAGS):
        raise ValueError("an id is of no known kind")
    return ID_TAGS[choice.tag - FIELD]


cdef seqid(Value choice):
    cdef Value[4] fields
    tag = id_tag(choice)
    cdef Value content = take(&choice)
    if tag == "lcl":
        return simple_id(tag, text_or_number(content))
    if tag in ("gi", "bbs", "bbm"):
        return simple_id(tag, number(content))
    split_fields(content, fields, 4)
    if tag == "gim":
        return simple_id(tag, number(fields[0]))
    if tag == "gnl":
        return general_id(text(fields[0]), text_or_number(fields[1]))
    if tag == "pat":
        return patent(fields[1], number(fields[0]))
    if tag == "pdb":  # older databases have only a one-letter chain, as a character code
        return structure_id(text(fields[0]), text(fields[3]) or chr(number(fields[1]) & 0xFF).strip(" \0"))
    if tag == "sp" and text(fields[2]) == "unreviewed":
        tag = "tr"
    return accession_id(tag, text(fields[1]), number(fields[3]), text(fields[0]))


cdef patent(Value citation, sequence):
    cdef Value[2] fields
    split_fields(citation, fields, 2)
    return patent_id(text(fields[0]), text_or_number(fields[1]), sequence, granted=fields[1].tag == FIELD)


cdef text_or_number(Value choice):
    cdef Value content = take(&choice)
    return number(content) if content.tag == INTEGER else text(content)


cdef str text(Value value):
    if value.tag == ABSENT:
        return ""
    expect(value, STRING)
    return PyUnicode_DecodeUTF8(<const char*> value.start, value.stop - value.start, "surrogateescape")


cdef number(Value value):
    cdef int64_t result
    cdef uint8_t byte
    if value.tag == ABSENT:
        return 0
    expect(value, INTEGER)
    if not 0 < value.stop - value.start <= <Py_ssize_t> sizeof(result):
        raise ValueError("an integer has an impossible size")
    result = <int8_t> value.start[0]
    for byte in value.start[1:value.stop - value.start]:
        result = result * 256 + byte
    return result


cdef first_number(Value values):
    return 0 if values.tag == ABSENT else sum(numbers(values)[:1])


cdef list numbers(Value values):
    found = []
    expect(values, SEQUENCE)
    while values.start < values.stop:
        found.append(number(take(&values)))
    return found


cdef int split_fields(Value sequence, Value* fields, int count) except -1:
    """Unwrap the first `count` fields of a SEQUENCE. Any may be absent, and later ones are skipped."""
    cdef Value wrapper
    cdef int index
    expect(sequence, SEQUENCE)
    for index in range(count):
        fields[index] = Value(ABSENT, NULL, NULL)
    while sequence.start < sequence.stop:
        wrapper = take(&sequence)
        if 0 <= wrapper.tag - FIELD < count:
            fields[wrapper.tag - FIELD] = take(&wrapper)
    return 0


cdef Value expect(Value value, int tag) except *:
    if value.tag != tag:
        raise ValueError("a value is missing or of the wrong type")
    return value


cdef Value take(Value* rest) except *:
    """Remove the first value from the contents of another."""
    cdef Value value
    cdef int64_t depth = 1
    value.tag = next_byte(rest)
    cdef int64_t length = take_length(rest)
    value.start = rest.start
    if length != ABSENT:
        value.stop = rest.start = rest.start + length
        return value
    while depth:  # a loop, since recursion would let a damaged file exhaust the stack
        depth -= next_byte(rest) == 0
        length = take_length(rest)
        if length == ABSENT:
            depth += 1
        else:
            rest.start += length
    value.stop = rest.start - END_MARK_SIZE
    return value


cdef inline int64_t take_length(Value* rest) except -2:
    """A length that fits in what remains, or ABSENT if the value runs to an end mark."""
    cdef int64_t length = next_byte(rest)
    cdef int size = length - LONG_LENGTH
    if size == 0:
        return ABSENT
    if size > 0:
        length = 0
        while size and length <= rest.stop - rest.start:
            length = length << 8 | next_byte(rest)
            size -= 1
    if length > rest.stop - rest.start:
        raise ValueError("a value runs past its end")
    return length


cdef inline int next_byte(Value* rest) except -1:
    if rest.start >= rest.stop:
        raise ValueError("it ends too early")
    cdef int byte = rest.start[0]
    rest.start += 1
    return byte
