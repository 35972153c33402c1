"""PSSMs and alignments that several tests share."""

from cyblast.api.psi.from_msa import record_of_alignment
from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import LETTERS, encode
from cyblast.core.profiles.msa import EMPTY, MultipleAlignment
from support.examples import ROOT

# BLAST+'s figures for this alignment are known.
ROWS = ["MKWVTFISLL", "MKWLTF-SLL", "-RWVSYIALV", "--FITFLSI-"]
CHECKPOINT = ROOT / "tests/expected/inputs/psi-checkpoint.asn"  # written by BLAST+ 2.12
PIECE = ROOT / "tests/expected/inputs/psi-piece.fa"  # its query


def cells(row):
    """A blank is an empty cell."""
    return bytes(EMPTY if cell == " " else LETTERS.index(cell) for cell in row)


def msa_of(query, *rows):
    msa = MultipleAlignment(encode(query))
    for row in rows:
        msa.add_row(cells(row))
    return msa


def worked_record():
    return record_of_alignment(ROWS, scoring_system())


def entry(table, column, letter):
    return table[column * len(LETTERS) + LETTERS.index(letter)]
