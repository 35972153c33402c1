from pathlib import Path

import pytest
from Bio import SeqIO

from cyblast.api import blastp, make_database
from cyblast.api.errors import SequenceError
from support.building import contents, numbered
from support.examples import ROOT

PROTEINS = ROOT / "examples/queries.fa"


@pytest.mark.parametrize("parse_seqids", [False, True])
def test_records_give_the_database_that_their_file_gives(parse_seqids):
    with PROTEINS.open() as stream:
        database = make_database(
            SeqIO.parse(stream, "fasta"), Path("records"), dbtype="prot", parse_seqids=parse_seqids
        )
    make_database(PROTEINS, "file", dbtype="prot", parse_seqids=parse_seqids)
    for ending in ("phr", "psq"):
        assert Path(f"records.{ending}").read_bytes() == Path(f"file.{ending}").read_bytes()
    (result,) = blastp(database[1], database)
    assert database.title == "records" and result.hits[0].id == database[1].id


def test_one_record_or_several_paths():
    Path("a b").write_text(numbered(1, "MK", "a"))
    Path("c").write_text(numbered(1, "MW", "c"))
    database = make_database(["a b", Path("c")], "db", dbtype="prot", title="Both")
    assert (database.title, contents(database)) == ("Both", [("a0 title", "MK"), ("c0 title", "MW")])
    assert contents(make_database(database[1], "db", dbtype="prot")) == [("c0 title", "MW")]
    with pytest.raises(SequenceError, match="No sequences added"):
        make_database([], "db", dbtype="prot")
