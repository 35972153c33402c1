from pathlib import Path

import pytest

from cyblast.api.errors import BlastWarning, OptionError
from support.building import make


def taxids(headers, taxid_map):
    if isinstance(taxid_map, str):
        Path("map").write_text(taxid_map)
    fasta = "".join(f">{header}\nMKW\n" for header in headers.split())
    database = make(fasta, parse_seqids=True, taxid_map="map" if isinstance(taxid_map, str) else taxid_map)
    return [int(record.annotations.get("ncbi_taxid", [0])[0]) for record in database]


def test_ids_match_as_in_blast_plus():
    headers = "abc.1 ghi sp|P12345|NAME gi|7|gb|AAA12345.1| NP_000509.2 Case twice gnl|d|t"
    lines = "abc 1\nghi.1 3\nNAME 4\n7 5\nNP_000509.1 7\ncase 8\ntwice 9\ntwice 10\ngnl|d|t 11\n"
    assert taxids(headers, lines) == [1, 0, 0, 5, 7, 0, 10, 11]


def test_the_same_version_wins():
    assert taxids("NP_000509.1 NP_000509.2", {"NP_000509.1": 1, "ref|NP_000509.2|": 2}) == [1, 2]


def test_any_blanks_separate_and_other_lines_are_counted():
    with pytest.warns(BlastWarning, match="map, line 1: 'taxid' is not a taxid. Lines that were ignored: 2"):
        assert taxids("a b c", "id taxid\r\n a \t 1\r\n\r\nb 2 3\r\nc 3") == [1, 0, 3]


def test_a_map_that_matches_nothing_earns_a_warning():
    with pytest.warns(BlastWarning, match="No sequences matched any of the taxids"):
        assert taxids("a", {"b": 1}) == [0]


def test_a_mapping_must_hold_taxids():
    with pytest.raises(OptionError, match=r"taxid_map\['a'\]: '-1' is not a taxid"):
        taxids("a", {"a": -1})
