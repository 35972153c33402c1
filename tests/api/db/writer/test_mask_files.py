from pathlib import Path

import pytest

from cyblast.api.db.writer import mask_files
from cyblast.api.errors import BlastWarning, OptionError, SequenceError
from support.building import make
from support.command import run_cyblast
from support.databases import ber, choice, fields, local, seqid

FASTA = f">empty\n>a\n{'ACGT' * 100}\n>gi|2\n{'ACGT' * 5}\n"
TEXT = """Blast-db-mask-info ::= {
  algo-id 2, algo-program dust, algo-options "level=20",
  masks { masks {
      packed-int { { from 0, to 3, id %s }, { from 300, to 399, strand plus, id %s } },
      int { from 5,
            to 9, id %s }
    }, more FALSE }
}
"""
NUMBERED = TEXT % ("local id 2", "local id 2", "local id 3")
NAMED = TEXT % ('local str "a"', 'local str "a"', "gi 2")


def binary(first, second):
    packed = choice(4, [fields(0, 3, None, first), fields(300, 399, b"\x0a\1\1", first)])
    return ber(fields(2, 10, "level=20", fields([packed, choice(3, fields(5, 9, None, second))], b"\1\1\0")))


def store(content, **options):
    Path("masks").write_bytes(content.encode() if isinstance(content, str) else content)
    return make(FASTA, dbtype="nucl", mask_data="masks", **options)


@pytest.mark.parametrize(
    ("content", "parse_seqids"),
    [(NUMBERED, False), (NAMED, True), (binary(local(2), local(3)), False), (binary(local("a"), seqid("gi", 2)), True)],
    ids=["text", "text-parsed", "binary", "binary-parsed"],
)
def test_masks_reach_their_sequences(content, parse_seqids, capfd, monkeypatch):
    monkeypatch.setattr(mask_files, "_BLOCK_SIZE", 7)
    store(content, parse_seqids=parse_seqids)
    assert run_cyblast("blastdbcmd -db db -entry all -outfmt %m11", capfd).out == "0-4;300-400;\n5-10;\n"


@pytest.mark.parametrize(("content", "parse_seqids"), [(NUMBERED, True), (NAMED, False)], ids=["numbered", "named"])
def test_masks_made_with_the_other_kind_of_id_earn_a_warning(content, parse_seqids):
    with pytest.warns(BlastWarning, match="No sequences matched any of the masks provided in masks"):
        store(content, parse_seqids=parse_seqids)


def test_a_mask_beyond_its_sequence_is_refused():
    with pytest.raises(SequenceError, match="masks masks 301-401 of sequence 2, which has 400 letters"):
        store(NUMBERED.replace("399", "400"))


@pytest.mark.parametrize(
    "content",
    [NUMBERED[:-20], binary(local(2), local(3))[:-9], FASTA, "", NUMBERED.replace("local", "loco"), "x" * 70000],
    ids=["cut-text", "cut-binary", "fasta", "empty", "bad-id", "long"],
)
def test_other_files_are_refused(content):
    with pytest.raises(OptionError, match="masks cannot be read as masks"):
        store(content)
