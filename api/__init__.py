"""BLAST searches from Python.

    for result in blastp("proteins.fa", "swissprot", evalue=1e-3):
        for hit in result.hits:
            print(result.id, hit.id, hit.hsps[0].evalue)

The names in `__all__` are the public interface; the modules behind them may change.
"""

from cyblast.api.errors import BlastError, BlastWarning, DatabaseError, OptionError, SearchError, SequenceError
from cyblast.api.options import BlastnOptions, BlastpOptions, BlastxOptions, Options, TblastnOptions, TblastxOptions
from cyblast.api.results import HSP, Hit, QueryResult
from cyblast.api.search import blastn, blastp, blastx, tblastn, tblastx

__version__ = "0.1.0"
__all__ = [
    "HSP",
    "BlastError",
    "BlastWarning",
    "BlastnOptions",
    "BlastpOptions",
    "BlastxOptions",
    "DatabaseError",
    "Hit",
    "OptionError",
    "Options",
    "QueryResult",
    "SearchError",
    "SequenceError",
    "TblastnOptions",
    "TblastxOptions",
    "blastn",
    "blastp",
    "blastx",
    "tblastn",
    "tblastx",
]
