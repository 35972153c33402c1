"""The words under which each index lists an entry's ids, as records that are ready to be sorted.

Each function takes consecutive entries, with the OID of the first if its records hold OIDs.
"""

from cyblast.api.db import limits
from cyblast.api.db.writer.headers import is_numeric_tag
from cyblast.api.inputs.deflines import ORDINAL_DATABASE

from libc.stdint cimport uint8_t, uint32_t

cdef Py_ssize_t LONGEST_KEY = limits.LONGEST_KEY, LONG_LABEL = limits.LONG_LABEL
cdef frozenset ARCHIVE_TAGS = frozenset(("gb", "emb", "dbj", "ref", "sp", "tr", "tpg", "tpe", "tpd", "gpp", "nat"))


def string_records(entries, Py_ssize_t oid):
    """For version 4: a key in lower case, byte 2, the OID in decimal, and a line end."""
    cdef list records = []
    cdef set keys
    for entry in entries:
        ids, ending = ids_of(entry), f"\2{oid}\n".encode()
        keys = set() if ids else {encoded(f"gnl|{ORDINAL_DATABASE}|{oid}").lower()}
        for seqid in ids:
            for word in string_keys(seqid):
                keys.add(encoded(word).lower())
        records += [key + ending for key in keys if key]
        oid += 1
    return records


def accession_records(entries, uint32_t oid):
    """For version 5: a key, byte 0 and the OID in four bytes, which sort as LMDB orders its keys and values.

    Also gives the main keys of each entry, as `counted_labels` joins them.
    """
    cdef list records = [], labels = [], main_keys
    cdef tuple words
    cdef set keys
    for entry in entries:
        keys, main_keys, ending = set(), [], b"\0" + little_endian(oid)
        for seqid in ids_of(entry):
            words = accession_keys(seqid)
            for word in words:
                keys.add(encoded(word))
            if words:
                main_keys.append(encoded(words[0]))
        records += [key + ending for key in keys if len(key) <= LONGEST_KEY]
        labels.append(counted_labels(main_keys if len(main_keys) == 1 else sorted(set(main_keys))))
        oid += 1
    return records, labels


def gi_numbers(entries):
    """Those of each entry."""
    return [[int(seqid.label) for seqid in ids_of(entry) if seqid.tag == "gi"] for entry in entries]


def identities(entries):
    """A record for each id of each entry. Ids that BLAST+ cannot tell apart give equal ones."""
    cdef list records = []
    for entry in entries:
        records += {encoded(f"{seqid.tag}|{seqid.label}").upper() for seqid in ids_of(entry)}
    return records


cpdef tuple accession_keys(seqid):
    """The words that find an id in a database of version 5, its main one first."""
    cdef str tag = seqid.tag, label = seqid.label
    if tag in ARCHIVE_TAGS:
        return label, seqid.accession
    if tag in ("pir", "prf"):
        return (seqid.long_form,)
    if tag == "pdb":
        entry = seqid.long_form.split("|")[1]
        return label, entry, entry.upper()
    return () if tag == "gi" else (label, label.upper())


cpdef bytes counted_labels(labels):
    """Each after its length."""
    cdef list parts = []
    cdef bytes label
    for label in labels:
        parts.append(little_endian(min(len(label), LONG_LABEL))[:1])
        if len(label) >= LONG_LABEL:
            parts.append(little_endian(len(label)))
        parts.append(label)
    return b"".join(parts)


cdef tuple string_keys(seqid):
    """The words that find an id in a database of version 4, once they are in lower case. Some may be empty."""
    cdef str tag = seqid.tag, long_form = seqid.long_form
    if tag == "gi":
        return ()
    if tag in ("lcl", "gnl"):
        value = seqid.label if tag == "lcl" else long_form.split("|", 2)[2]
        return (long_form,) if is_numeric_tag(value) else (long_form, value)
    if tag in ("bbs", "bbm", "gim", "pat"):
        return (long_form,)
    _, first, second = long_form.split("|", 2)
    if tag == "pdb":
        return long_form, first, f"{first}|{second}", f"{first} {second}"
    return first, seqid.accession, second


cdef list ids_of(entry):
    return [seqid for defline in entry.deflines for seqid in defline.ids]


cdef inline bytes encoded(str text):
    return text.encode("utf-8", "surrogateescape")


cdef inline bytes little_endian(uint32_t value):
    cdef uint8_t[4] digits = [value & 0xFF, value >> 8 & 0xFF, value >> 16 & 0xFF, value >> 24]
    return digits[:4]
