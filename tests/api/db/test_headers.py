import random

import pytest

from cyblast.api.db.headers import decode_header
from cyblast.api.inputs.seqid_parser import parse_ids
from support.databases import accession, ber, choice, defline, fields, general, local, seqid

MADE_BY_MAKEBLASTDB = bytes.fromhex(
    "3080 3080 a080 1a06 7365636f6e64 0000 a180 3080 a080 a180 1a04 6d796964 0000 0000 0000 0000"
    "a280 0202 2586 0000 0000 0000"
)
IDS = {
    "lcl|7": local(7),
    "gi|4294967295": seqid("gi", 2**32 - 1),
    "bbs|12": seqid("bbs", 12),
    "gim|3": seqid("gim", fields(3, "db")),
    "gnl|db|tag": general("db", "tag"),
    "gnl|db|128": general("db", 128),
    "ref|NP_000509.1|": accession("ref", "NP_000509", 1),
    "sp|P12345.2|ABC_HUMAN": accession("sp", "P12345", 2, "ABC_HUMAN", "reviewed"),
    "tr|A0A023GPI8|A0_CANBL": accession("sp", "A0A023GPI8", None, "A0_CANBL", "unreviewed"),
    "pir||S12345": accession("pir", None, None, "S12345"),
    "pat|US|RE33188|1": seqid("pat", fields(1, fields("US", choice(0, "RE33188")))),
    "pgp|US|123|4": seqid("pat", fields(4, fields("US", choice(1, "123")))),
    "pdb|1ABC|A": seqid("pdb", fields("1ABC", ord("A"), choice(0, "a date"))),
    "pdb|1ABC|AB": seqid("pdb", fields("1ABC", ord("A"), None, "AB")),
    "pdb|1ABC": seqid("pdb", fields("1ABC", ord(" "))),
}


def test_a_header_from_makeblastdb():
    [line] = decode_header(MADE_BY_MAKEBLASTDB, 0)
    assert (line.seqid, line.title, line.taxids) == ("myid", "second", (9606,))
    assert ber([defline("second", local("myid"), taxid=9606)]) == MADE_BY_MAKEBLASTDB


@pytest.mark.parametrize("text", IDS)
def test_stored_ids_equal_the_parsed_ones(text):
    assert decode_header(ber([defline("", IDS[text])]), 0)[0].ids == parse_ids(text)


def test_several_deflines_with_taxids_and_memberships():
    title = "long na\udcefve title " * 20
    header = [
        defline(title, seqid("gi", 5), IDS["ref|NP_000509.1|"], taxid=9, memberships=[6, 1], more_taxids=[3, 9]),
        defline(None, local("b"), taxid=None),
        defline("", local("c"), more_taxids=[4]),
    ]
    assert [(line.seqid, line.title, line.taxids, line.memberships) for line in decode_header(ber(header), 0)] == [
        ("gi|5|ref|NP_000509.1|", title, (9, 3), 6),
        ("b", "", (0,), 0),
        ("c", "", (4,), 0),
    ]


def test_an_ordinal_id_counts_through_the_whole_database():
    [line] = decode_header(ber([defline("word rest", general("BL_ORD_ID", 2))]), 102)
    assert (line.seqid, line.ids[0].label) == ("word", "BL_ORD_ID:102")


def test_definite_lengths_and_unknown_fields():
    [line] = decode_header(bytes.fromhex("3081 14 3012 a003 1a0174 a107 3005 ab03 020105 a902 0500"), 0)
    assert (line.title, line.gi) == ("t", 5)


def test_every_truncation_is_refused():
    for size in range(len(MADE_BY_MAKEBLASTDB)):
        with pytest.raises(ValueError, match=r"ends too early|runs past"):
            decode_header(MADE_BY_MAKEBLASTDB[:size], 0)


@pytest.mark.parametrize(
    "header",
    [b"\x30\x80" * 100_000, b"\x30\xff" + b"\xff" * 200, ber([]), ber([defline("t")])],
    ids=["endless nesting", "absurd length", "no defline", "no id"],
)
def test_malformed_headers_are_refused(header):
    with pytest.raises(ValueError):
        decode_header(header, 0)


def test_random_damage_gives_deflines_or_a_value_error():
    rng = random.Random(1)
    intact, refused = ber([defline("title", *IDS.values(), memberships=[1], more_taxids=[2])]), 0
    for _ in range(3000):
        header = bytearray(intact)
        header[rng.randrange(len(header))] = rng.randrange(256)
        try:
            assert all(line.seqid for line in decode_header(bytes(header), 0))
        except ValueError:
            refused += 1
    assert 0 < refused < 3000
