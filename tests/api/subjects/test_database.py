import io
import pickle
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from Bio import SeqIO

from cyblast.api import Database, DatabaseError, OptionError, blastn, blastp
from support.databases import write_alias
from support.examples import ROOT
from support.indexed import make, make_mixed

TEXT = ">a first\nMKTAYIAKQRQISFVKSHFSRQ\n>b.\nMVHLTPEEKSAVTALWGKV\n>a again\nMKTAYIAKQRQISF\n"


def records(text=TEXT):
    return SeqIO.parse(io.StringIO(text), "fasta")


def described(found):
    return [(record.id, record.description, str(record.seq)) for record in found]


def write(name, text):
    Path(name).write_text(text)
    return name


@pytest.mark.filterwarnings("ignore:Duplicate seq_ids")
@pytest.mark.parametrize(
    "source",
    [
        lambda: make(TEXT),
        lambda: make(TEXT, "my folder/my db", parse_seqids=False, blastdb_version=4),
        lambda: write("my db.fa", TEXT),
        records,
        lambda: list(records()),
        lambda: Database(records()),
    ],
)
def test_every_kind_gives_back_its_records_and_the_same_hits(source, monkeypatch):
    database, expected = Database(source()), described(records())
    monkeypatch.chdir("/")
    assert described(database) == described(pickle.loads(pickle.dumps(database))) == expected
    assert (len(database), database.total_length, database.dbtype) == (3, 55, "prot")
    assert list(database.ids()) == ["a", "b.", "a"]
    assert described([database["a"], database["b."], database[-1]]) == expected
    assert (described(database.find("a")), database.get("c")) == (expected[::2], None)
    assert ("b." in database, "c" in database, 0 in database) == (True, False, False)
    assert [database.sequence("a", *part) for part in [(2, 5), (-2,), (9, 3), (20, 99)]] == ["TAY", "RQ", "", "RQ"]
    (result,), (plain,) = blastp([expected[0][2]], database), blastp([expected[0][2]], subjects=records())
    assert [(hit.id, hit.hsps[0].evalue) for hit in result.hits[:2]] == [
        ("a", hit.hsps[0].evalue) for hit in plain.hits[:2]
    ]
    with pytest.raises(KeyError):
        database["c"]
    with pytest.raises(IndexError, match="no position 3"):
        database[3]


@pytest.mark.filterwarnings("ignore:Duplicate seq_ids")
def test_an_alias_shows_only_its_subset():
    database = Database(write_alias("some", DBLIST=make_mixed(), FIRST_OID=2, LAST_OID=3, NSEQ=77))
    assert (len(database), database.total_length, list(database.ids())) == (2, 41, ["myid", "gnl|db|tag"])
    assert (database[0].annotations["ncbi_taxid"], "P68871" in database) == (["562"], False)
    assert repr(pickle.loads(pickle.dumps(database))) == "<Database 'db': 2 protein sequences>"


def test_the_kind_is_guessed_unless_it_is_given():
    bases = ">a\nACGTNNRYACGTACGGT\n"
    assert [Database(each).dbtype for each in (make(bases, dbtype="nucl"), write("n.fa", bases), records(bases))] == [
        "nucl"
    ] * 3
    assert Database(records(bases), dbtype="prot").dbtype == Database(io.StringIO(TEXT), dbtype="prot").dbtype == "prot"
    with pytest.raises(OptionError, match="dbtype must be given"):
        Database(io.StringIO(TEXT))
    with pytest.raises(OptionError, match="one of prot, nucl"):
        Database("db", dbtype="dna")
    with pytest.raises(DatabaseError, match="No alias or index file"):
        Database("gone")
    with pytest.raises(DatabaseError, match="is a protein database, but a nucleotide one is needed"):
        blastn(["ACGT"], Database(records()))


def test_many_threads_share_one_database_whose_files_are_gone():
    proteins = list(SeqIO.parse(ROOT / "examples/proteins.fa", "fasta"))[:12]
    database = Database(make("".join(record.format("fasta") for record in proteins), "folder/db"))
    shutil.rmtree("folder")

    def work(record):
        (result,) = blastp(record, database, evalue=1e-20)
        return record.id in [hit.id for hit in result.hits] and database[record.id].seq == record.seq

    with ThreadPoolExecutor(4) as pool:
        assert all(pool.map(work, proteins))
