import pytest

from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.emitters import Kind


def test_text_may_be_taken_at_any_point():
    out = TextEmitter()
    out.open("T", Kind.LIST)
    out.value("", 1)
    first = out.take()
    out.value("", 2)
    out.close()
    assert first + out.take() == b"T ::= {\n  1,\n  2\n}\n"
    with pytest.raises(ValueError, match="more values are closed"):
        out.close()
