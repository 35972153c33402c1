import pytest

from cyblast.api.archive.seqaligns import read_hsps
from cyblast.api.asn1.ber import decode
from cyblast.api.asn1.text import parse
from cyblast.api.reports.seqalign import TYPES
from support.structured import Runner


def contents(annotations):
    hsps = [hsp for each in annotations for hsp in read_hsps(each["data"]["align"])]
    return [(hsp.query, hsp.subject, {name: score.real() for name, score in hsp.scores.items()}) for hsp in hsps]


@pytest.mark.parametrize(
    "search", ["blastn -query g.fa -db c.fa -ungapped", "blastp -query p.fa -db p.fa", "blastx -query g.fa -db p.fa"]
)
def test_binary_holds_what_text_does(search, capfd):
    run = Runner(capfd)
    text = contents(parse(run(f"{search} -outfmt 8").decode()))
    assert len(text) > 2 and contents(decode(run(f"{search} -outfmt 9"), "Seq-annot", TYPES)) == text
