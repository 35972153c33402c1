import re

import pytest

from cyblast.api.reports import sam
from support.examples import GENE
from support.structured import Runner


@pytest.fixture
def run(capfd):
    return Runner(capfd)


def records(text):
    return [line.split("\t") for line in text.decode().splitlines() if not line.startswith("@")]


def test_each_ungapped_hsp_is_a_record_of_its_own(run):
    search = "blastn -query g.fa -db c.fa -ungapped -outfmt"
    lengths = [re.fullmatch(r"(?:\d+H)?(\d+)M(?:\d+H)?", each[5])[1] for each in records(run(f"{search} '17 SR'"))]
    assert len(lengths) > 4 and lengths == run(f"{search} '6 length'").decode().split()


def test_records_that_waited_in_a_file_are_the_same(run, monkeypatch):
    in_memory = run("blastn -query g.fa -db c.fa -outfmt '17 SQ'")
    monkeypatch.setattr(sam, "MOST_IN_MEMORY", 1)
    assert records(in_memory) and run("blastn -query g.fa -db c.fa -outfmt '17 SQ'") == in_memory


def test_each_reference_is_listed_once_in_the_order_of_first_use(run, tmp_path):
    names = ["read1001", "read1002", "read1", "read1001", "001", "01", "1", "read1", "read2001", "001"]
    (tmp_path / "q.fa").write_text("".join(f">lcl|x{name}\n{GENE}\n" for name in names))
    text = run(f"blastn -query {tmp_path}/q.fa -subject {tmp_path}/q.fa -parse_deflines -outfmt 17").decode()
    assert re.findall(r"@SQ\tSN:x(\w+)", text) == list(dict.fromkeys(names))


def test_only_blastn_has_it(run):
    code, _, err = run.outcome("blastp -query p.fa -db p.fa -outfmt 17")
    assert code == 1 and "SAM format is only applicable to blastn" in err
