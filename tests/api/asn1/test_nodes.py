import pytest

from cyblast.api.asn1.text import Asn1Error, parse


def test_an_integer_has_64_bits_and_a_mantissa_may_have_more():
    (node,) = parse(f"T ::= {{ a {{ -1, {-(2**63)}, {2**63 - 1} }}, b {2**63}, c {{ {10**30}, 10, -30 }} }}")
    assert (node["a"].integers(), node["c"].real()) == ([-1, -(2**63), 2**63 - 1], 1.0)
    with pytest.raises(Asn1Error, match="b must be an integer of at most 64 bits"):
        node["b"].integer()
