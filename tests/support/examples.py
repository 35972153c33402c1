"""The project's example files, and results that are made by hand."""

from pathlib import Path

from cyblast.api.batch_result import BatchResult
from cyblast.api.queries import QueryBatch
from cyblast.core.hits.alignments import Alignments

ROOT = Path(__file__).resolve().parents[2]
QUERIES = str(ROOT / "examples/queries.fa")
PROTEINS = str(ROOT / "examples/proteins.fa")
NUCLEOTIDE_QUERIES = str(ROOT / "examples/nucleotide-queries.fa")
NUCLEOTIDES = str(ROOT / "examples/nucleotides.fa")
GENE_QUERIES = str(ROOT / "examples/gene-queries.fa")
GENES = str(ROOT / "examples/genes.fa")

GENE = "AGAGTTTGATCCTGGCTCAGATTGAACGCTGGCGGCAGGCCTAACACATGCAAGTCGAAC"

# BLAST+ aligns these two with a raw score of 274 without composition statistics.
QUERY = "MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGEGLYTHMKALRPDEDRLS"
SUBJECT = "MKKSFIHQQEEISFVKNTFTQYLIAKLDVVEVQGPILSKVGDGMQDIENPVSVNVLKIPNATFEVVHSLAKWKAAARHTLARFGFNEGEGLVVNMKALRPDEDSLD"


def handmade_batch(settings, subjects, hsps, length=100):
    """For Query_1. Each HSP is (oid, query start, subject start, query row, subject row[, strand]), from 0."""
    queries = QueryBatch(settings.query_molecule, settings.query_location)
    queries.headers, queries.lengths = [b""], [length]
    alignments = Alignments()
    for oid, *hsp in hsps:
        alignments.append(oid, subjects.source.length(oid), *hsp[:4], 50, 23.86, 1.5e-7, *hsp[4:])
    return BatchResult(queries, length, [alignments], {}, subjects, settings.scoring)
