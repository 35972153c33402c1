"""The project's example files, and results that are made by hand."""

from pathlib import Path

from cyblast.api.results import Query, QueryResult
from cyblast.api.sequences import read_sequences
from cyblast.core.alignments import Alignments

ROOT = Path(__file__).resolve().parents[2]
QUERIES = str(ROOT / "examples/queries.fa")
PROTEINS = str(ROOT / "examples/proteins.fa")

# BLAST+ aligns these two with a raw score of 274 without composition statistics.
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGEGLYTHMKALRPDEDRLS"
SUBJECT = "MKKSFIHQQEEISFVKNTFTQYLIAKLDVVEVQGPILSKVGDGMQDIENPVSVNVLKIPNATFEVVHSLAKWKAAARHTLARFGFNEGEGLVVNMKALRPDEDSLD"


def handmade_result(subjects, hsps, length=100, location=None):
    """A result for Query_1. Each HSP is (oid, query start, subject start, query row, subject row), from 0."""
    (sequence,) = read_sequences(["M"], role="Query", parse_deflines=False, warn=print)
    alignments = Alignments()
    for oid, *hsp in hsps:
        alignments.append(oid, len(subjects.source[oid]), *hsp, score=50, bit_score=23.86, evalue=1.5e-7)
    return QueryResult(Query(sequence.defline, length, *(location or (0, length))), alignments, subjects, "BLOSUM62")
