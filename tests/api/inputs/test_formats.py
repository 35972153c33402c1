import pytest

from cyblast.api.inputs.formats import reason_to_refuse


@pytest.mark.parametrize(
    ("start", "named"),
    [
        (b">P1;CRAB_ANAPL\nALPHA CRYSTALLIN B CHAIN\nMDIT*\n", "PIR"),
        (b"CLUSTAL W (1.83) multiple sequence alignment\n", "Clustal"),
        (b"# STOCKHOLM 1.0\n", "Stockholm"),
        (b"3 120\nhuman     MKV\n", "PHYLIP"),
        (b"@HD\tVN:1.6\n", "SAM"),
        (b"<!DOCTYPE html>\n", "HTML"),
        (b"NP_000509.1\nP12345\n", "'NP_000509.1' is an identifier"),
        (b"sp|P12345|ABC_HUMAN\n", "identifier"),
        (b"129295\n", "identifier"),
    ],
)
def test_other_formats_are_named(start, named):
    assert named in reason_to_refuse(start)


@pytest.mark.parametrize(
    "start", [b">a\nMKV\n", b">P1;x\nMKV\n", b"MKVLA\n", b"1 mkvla\n", b"10    20\nMKV\n", b"; note\n", b"@r1\n", b""]
)
def test_sequences_pass(start):
    assert reason_to_refuse(start) is None
