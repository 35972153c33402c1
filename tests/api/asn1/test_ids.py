import pytest

from cyblast.api.asn1.ids import read_seqid, seqid_value
from cyblast.api.asn1.text import Asn1Error, dumps, parse
from cyblast.api.inputs.seqid_parser import parse_ids


@pytest.mark.parametrize(
    ("text", "notation"),
    [
        ("lcl|77", "local id 77"),
        ("lcl|007", 'local str "007"'),
        ("gi|5", "gi 5"),
        ("gim|5", "giim { id 5 }"),
        ("gnl|a|12", 'general { db "a", tag id 12 }'),
        ("pdb|1ABC|A", 'pdb { mol "1ABC", chain 65, chain-id "A" }'),
        ("tr|Q12345|X_Y", 'swissprot { name "X_Y", accession "Q12345", release "unreviewed" }'),
        ("pgp|US|123|4", 'patent { seqid 4, cit { country "US", id app-number "123" } }'),
        ("ref|NC_000913.3|", 'other { accession "NC_000913", version 3 }'),
    ],
)
def test_ids_are_written_and_read_back(text, notation):
    (seqid,) = parse_ids(text)
    written = dumps("Seq-id", seqid_value(seqid))
    assert " ".join(written.split()) == f"Seq-id ::= {notation}"
    assert read_seqid(next(parse(written)).choice()) == seqid


def test_an_unknown_kind_is_refused():
    with pytest.raises(Asn1Error, match="line 1: isbn is not a kind of sequence id"):
        read_seqid(next(parse("Seq-id ::= isbn 5")).choice())
