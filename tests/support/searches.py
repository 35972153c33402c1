"""One small search with each program, from Python and as a command."""

from functools import cache

import cyblast.api
from support.examples import GENE_QUERIES, GENES, NUCLEOTIDE_QUERIES, NUCLEOTIDES, PROTEINS, QUERIES

SEARCHES = {
    "blastp": (QUERIES, PROTEINS),
    "blastn": (NUCLEOTIDE_QUERIES, NUCLEOTIDES),
    "blastx": (GENE_QUERIES, QUERIES),
    "tblastn": (QUERIES, GENES),
    "tblastx": (GENE_QUERIES, GENES),
}


@cache
def results_of(program):
    return tuple(getattr(cyblast.api, program)(*SEARCHES[program], evalue=1e-5, query_loc=(11, 400)))


def command_of(program, flags):
    queries, database = SEARCHES[program]
    return f"{program} -query {queries} -db {database} -evalue 1e-5 -query_loc 11-400 {flags}"


def hsps_of(results):
    return [hsp for result in results for hit in result for hsp in hit]
