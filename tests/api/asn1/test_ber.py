import pytest

from cyblast.api.asn1.ber import decode
from cyblast.api.asn1.text import Asn1Error

# from 5, id local str "a": with end marks, and with stated lengths.
INDEFINITE = bytes.fromhex("3080 a080 020105 0000 a380 a080 a180 1a0161 0000 0000 0000 0000")
DEFINITE = bytes.fromhex("30810e a003 020105 a307 a005 a103 1a0161")


def test_both_kinds_of_length_give_the_same_values():
    nodes = list(decode(INDEFINITE + DEFINITE, "Seq-interval", {}))
    assert [(node["from"].integer(), node["id"]["local"]["str"].text()) for node in nodes] == [(5, "a")] * 2


@pytest.mark.parametrize("data", [INDEFINITE, DEFINITE])
def test_every_truncation_is_refused(data):
    for size in range(1, len(data)):
        with pytest.raises(Asn1Error, match=r"f, byte \d+: a value ends too early"):
            list(decode(data[:size], "Seq-interval", {}, "f"))


def test_endless_nesting_is_refused():
    with pytest.raises(Asn1Error, match="nested more than"):
        list(decode(b"\x30\x80" * 5000, "Seq-interval", {}))
