from concurrent.futures import ThreadPoolExecutor
from threading import Lock
from time import sleep

import pytest
from Bio import SeqIO

from cyblast.api import Database, SeqSrc, SequenceError, blastn, blastp, blastx, tblastn, tblastx
from cyblast.api.subjects import open_database
from cyblast.core.options import RELEASES
from support.examples import ROOT

PROTEINS, GENES = (ROOT / "examples" / name for name in ("proteins.fa", "genes.fa"))


class Indexed(SeqSrc):
    def __init__(self, path):
        self.index = SeqIO.index(str(path), "fasta")
        self.ids = list(self.index)

    def __len__(self):
        return len(self.ids)

    def __getitem__(self, index):
        return self.index[self.ids[index]]


class Letters(SeqSrc):
    def __init__(self, give, count=3):
        self.give, self.count = give, count

    def __len__(self):
        return self.count

    def __getitem__(self, index):
        return self.give(index)


def rows(results):
    return [(hit.id, hsp.score, hsp.evalue) for result in results for hit in result.hits for hsp in hit.hsps]


@pytest.mark.parametrize(
    ("search", "queries", "subjects"),
    [
        (blastp, PROTEINS, PROTEINS),
        (blastn, GENES, GENES),
        (blastx, GENES, PROTEINS),
        (tblastn, ROOT / "examples/queries.fa", GENES),
        (tblastx, GENES, GENES),
    ],
)
def test_a_source_of_ones_own_gives_the_hits_of_its_file(search, queries, subjects):
    query, source = next(SeqIO.parse(queries, "fasta")), Indexed(subjects)
    expected = rows(search(query, subjects))
    assert rows(search(query, source, num_threads=3)) == rows(search(query, Database(source))) == expected != []
    source.index.close()


def test_a_hit_gives_the_sources_own_record():
    record = next(SeqIO.parse(PROTEINS, "fasta"))
    subjects = open_database(Letters([record, "mkv"].__getitem__, 2), release=RELEASES["2.17"], warn=pytest.fail)
    assert subjects.record(0) is record
    assert (subjects.record(1).id, subjects.record(1).seq) == ("Subject_2", "MKV")


@pytest.mark.parametrize("kind", [OSError, IndexError, KeyError, KeyboardInterrupt])
def test_its_exceptions_reach_the_caller(kind):
    error = kind("mine")

    def give(index):
        if index == 2:
            raise error
        return "MKTAYIAKQRQISFVKSHFSRQ"

    with pytest.raises(kind) as caught:
        list(blastp(["MKTAYIAKQRQISFVKSHFSRQ"], Letters(give), num_threads=2))
    assert caught.value is error


def test_bad_sources_are_explained():
    class Short(Letters):
        def __iter__(self):
            yield "MKV"

    for source, kind, message in [
        (Letters(lambda _: "MK?"), SequenceError, "position 3"),
        (Letters(float), TypeError, "of type float"),
        (Letters(str, 0), SequenceError, "holds no sequences"),
        (Short(str), SequenceError, "has a length of 3, but gave 1"),
    ]:
        with pytest.raises(kind, match=message):
            blastp(["MKV"], source)


def test_it_is_never_called_from_two_threads_at_once():
    busy = Lock()

    def give(index):
        assert busy.acquire(blocking=False)
        sleep(0.001)
        busy.release()
        return "MKTAYIAKQRQISFVKSHFSRQ"

    source = Letters(give)
    with ThreadPoolExecutor(4) as pool:
        assert (
            list(pool.map(lambda _: len(rows(blastp([source.count * "MKTAYIAKQR"], source))) > 0, range(8)))
            == [True] * 8
        )
