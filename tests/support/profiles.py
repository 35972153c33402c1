"""The small database of profiles that BLAST+ made, its PSSMs, and random ones."""

import shutil
from array import array
from pathlib import Path

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import encode
from cyblast.core.options import DatabaseSize
from cyblast.core.rps.engine import Profiles
from cyblast.core.rps.tables import word_table
from cyblast.core.rps.volume import ProfileVolume
from cyblast.core.seqsrc import MemorySeqSrc
from cyblast.core.sequence import SequenceBlk
from support.examples import ROOT

INPUTS = ROOT / "tests/expected/inputs"
STORED, QUERIES = INPUTS / "rps-profiles", INPUTS / "rps-queries.fa"
WITH_SCORES, WITHOUT_SCORES = ([INPUTS / f"rps-{kind}.{n}" for n in (1, 2)] for kind in ("scores", "frequencies"))
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def copy_of_stored():
    """Its name, in the working folder."""
    for path in INPUTS.glob("rps-profiles.*"):
        shutil.copy(path, Path("copy").with_suffix(path.suffix))
    return "copy"


def random_profiles(rng, proteins, scale):
    """The rows of BLOSUM62 with noise. Each profile has a threshold of its own."""
    matrix, codes = scoring_system().scores, [encode(protein) for protein in proteins]
    tables = [
        [max(score * scale + rng.randint(-scale, scale), -32768) for code in protein for score in matrix[code]]
        for protein in codes
    ]
    rows = array("i", [score for table in tables for score in (*table, *[-32767] * 28)])
    words = word_table((table, rng.randint(9 * scale, 12 * scale)) for table in tables)
    lengths = [len(protein) for protein in codes]
    volume = ProfileVolume(0, lengths, [0.04] * len(codes), 28, rows, None, words)
    return Profiles(MemorySeqSrc(SequenceBlk(codes)), DatabaseSize(sum(lengths), len(codes)), [volume], scale)
