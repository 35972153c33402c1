import pytest

from cyblast.api.db.writer.keys import accession_records, counted_labels, gi_numbers, identities, string_records
from support.building import entry

KEYS_OF_BLAST_PLUS = [  # a header, its keys in version 4, and those in version 5 with the main one first
    ("gi|5|sp|P12345.2|ABC_HUMAN", ["abc_human", "p12345", "p12345.2"], ["P12345.2", "P12345"]),
    ("MyId", ["lcl|myid", "myid"], ["MyId", "MYID"]),
    ("123", ["lcl|123"], ["123"]),
    ("gnl|Db|Tag", ["gnl|db|tag", "tag"], ["Db:Tag", "DB:TAG"]),
    ("gnl|db|12", ["gnl|db|12"], ["db:12", "DB:12"]),
    ("pdb|1abc|a", ["1abc", "1abc a", "1abc|a", "pdb|1abc|a"], ["1abc_a", "1abc", "1ABC"]),
    ("pir||S123", ["s123"], ["pir||S123"]),
    ("pat|US|RE33188|1", ["pat|us|re33188|1"], ["USRE33188_1"]),
]


@pytest.mark.parametrize(("header", "old", "new"), KEYS_OF_BLAST_PLUS)
def test_the_keys_are_those_of_blast_plus(header, old, new):
    assert sorted(string_records([entry(header)], 258)) == [f"{key}\002258\n".encode() for key in old]
    records, labels = accession_records([entry(header)], 258)
    assert sorted(records) == sorted(key.encode() + b"\0\2\1\0\0" for key in new)
    assert labels == [counted_labels([new[0].encode()])]


def test_an_id_too_long_for_lmdb_keeps_only_its_label():
    records, labels = accession_records([entry("X" * 512), entry("b", "a")], 0)
    assert sorted(records) == [key + b"\0\1\0\0\0" for key in (b"A", b"B", b"a", b"b")]
    assert labels == [b"\xff\0\2\0\0" + b"X" * 512, b"\1a\1b"]


def test_gis_and_identities():
    entries = [entry("gi|5|gb|AAA12345.1|", "gi|6"), entry("abc", "ABC")]
    assert gi_numbers(entries) == [[5, 6], []]
    assert sorted(identities(entries)) == [b"GB|AAA12345.1", b"GI|5", b"GI|6", b"LCL|ABC"]
