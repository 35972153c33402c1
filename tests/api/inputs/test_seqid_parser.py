import pytest

from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids


@pytest.mark.parametrize(
    ("text", "seqid", "accver", "accession"),
    [
        ("seq1", "seq1", "seq1", "seq1"),
        ("lcl|seq1", "seq1", "seq1", "seq1"),
        ("a|b", "a|b", "a|b", "a|b"),
        ("ab|", "ab|", "ab|", "ab|"),
        ("abcd|e|f", "abcd|e|f", "abcd|e|f", "abcd|e|f"),
        ("ab|c", "gnl|ab|c", "ab:c", "ab:c"),
        ("SP|P12345.2|ABC_HUMAN", "sp|P12345.2|ABC_HUMAN", "P12345.2", "P12345"),
        ("tr|A0A023GPI8|A0_CANBL", "tr|A0A023GPI8|A0_CANBL", "A0A023GPI8", "A0A023GPI8"),
        ("gi|129295|sp|P01013.1|OVAX_CHICK", "gi|129295|sp|P01013.1|OVAX_CHICK", "P01013.1", "P01013"),
        ("gi|129295", "gi|129295", "129295", "129295"),
        ("gi|5|lcl|foo", "gi|5|foo", "foo", "foo"),
        ("NP_000509.1", "ref|NP_000509.1|", "NP_000509.1", "NP_000509"),
        ("ref|NP_000509.1", "ref|NP_000509.1|", "NP_000509.1", "NP_000509"),
        ("p12345", "sp|p12345|", "P12345", "P12345"),
        ("gnl|mydb|abc", "gnl|mydb|abc", "mydb:abc", "mydb:abc"),
        ("1ABC_A", "pdb|1ABC|A", "1ABC_A", "1ABC_A"),
        ("1abc", "pdb|1abc| ", "1abc", "1abc"),
        ("pir||S12345", "pir||S12345", "S12345", "S12345"),
        ("0601246A", "prf||0601246A", "0601246A", "0601246A"),
        ("pir|A12.3|", "pir|A12.3|", "A12.3", "A12.3"),
        ("pat|US|RE33188|1", "pat|US|RE33188|1", "USRE33188_1", "USRE33188_1"),
        ("pgp|US|123|4", "pgp|US|123|4", "US123_4", "US123_4"),
    ],
)
def test_ids_are_reported_as_blast_reports_them(text, seqid, accver, accession):
    defline = Defline(parse_ids(text), "")
    assert (defline.seqid, defline.accver, defline.accession) == (seqid, accver, accession)


@pytest.mark.parametrize(
    ("tag", "texts"),
    [
        ("sp", "Q9H0H5 A2BC19 A0A023GPI8"),
        ("gb", "U12345 AF123456.1 AAA12345 MBC1234567.1 JAAAAA010000001"),
        ("emb", "X12345 AM123456 CAA12345 OU123456"),
        ("dbj", "D12345 FZ123456 GB123456 BAA12345 AAAAA1234567"),
        ("ref", "WP_000000001.1 NZ_CP012345.1"),
        ("prf", "0601246A"),
        ("pdb", "1e10 2024_05"),
        ("lcl", "12345 1234 IA123456 ZZZ12345 AAA123456 contig_12 gène"),
    ],
)
def test_the_shape_of_an_untagged_id_decides_its_kind(tag, texts):
    assert {text: parse_ids(text)[0].tag for text in texts.split()} == dict.fromkeys(texts.split(), tag)


@pytest.mark.parametrize(
    "text",
    [
        "gi|abc",
        "gi|0",
        "lcl|a|b",
        "sp|P12345|A|extra",
        "ENA|MN908947|MN908947.3",
        "gb|A1.x|",
        "gnl|db",
        "gb||",
        "|||",
        f"gi|{2**63}",
    ],
)
def test_malformed_ids_are_refused(text):
    with pytest.raises(ValueError, match="Could not construct seq-id"):
        parse_ids(text)
