import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from cyblast.apps.streams import _write, write_output

SEARCH = "blastp -query q.fa -db s.fa -outfmt 6"


@pytest.mark.parametrize("pieces", [[], [b"", b"one", b"two"]])
def test_an_existing_file_is_replaced(pieces):
    Path("out").write_text("a longer, older report")
    write_output("out", pieces)
    assert Path("out").read_bytes() == b"".join(pieces)


@pytest.mark.parametrize("name", ["q.fa", "./s.fa", "link", "volume.psq"])
def test_an_input_is_never_overwritten(cyblast, name):
    os.symlink("q.fa", "link")
    Path("volume.psq").write_text("letters")
    before = Path(name).read_text()
    outcome = cyblast(f"{SEARCH} -out {name}")
    assert (outcome.code, Path(name).read_text()) == (1, before)
    assert "would be overwritten" in outcome.err


def test_a_fasta_database_on_the_search_path_is_never_overwritten(cyblast, monkeypatch):
    os.renames("s.fa", "data/s.fa")
    monkeypatch.setenv("BLASTDB", "data")
    assert "would be overwritten" in cyblast(f"{SEARCH} -out data/s.fa").err


def test_an_unwritable_file_is_named(cyblast):
    outcome = cyblast(f"{SEARCH} -out missing/out.tsv")
    assert outcome.code == 1
    assert "missing/out.tsv" in outcome.err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_disk(cyblast):
    assert cyblast(f"{SEARCH} -out /dev/full") == (
        6,
        "",
        "BLAST failed to write output: /dev/full: No space left on device\n",
    )


def test_a_pipe_that_does_not_wait_still_gets_all():
    reader, writer = os.pipe()
    os.set_blocking(writer, False)
    with ThreadPoolExecutor(1) as pool, open(reader, "rb") as stream:
        received = pool.submit(stream.read)
        try:
            _write(writer, bytes(1 << 20))
        finally:
            os.close(writer)
        assert len(received.result()) == 1 << 20
