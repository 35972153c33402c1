"""BLAST searches from Python.

    for result in blastp("proteins.fa", "swissprot", evalue=1e-3):
        for hit in result.hits:
            print(result.id, hit.id, hit.hsps[0].evalue)

The names in `__all__` are the public interface; the modules behind them may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"
__all__ = [
    "HSP",
    "PSSM",
    "BlastError",
    "BlastWarning",
    "BlastnOptions",
    "BlastpOptions",
    "BlastxOptions",
    "Calibration",
    "CalibrationOptions",
    "ClusterError",
    "CutoffEstimate",
    "Database",
    "DatabaseError",
    "Diagnostics",
    "DirectEstimate",
    "Hit",
    "MissingExtraError",
    "Occurrence",
    "OptionError",
    "Pattern",
    "PatternError",
    "PhiblastOptions",
    "Progress",
    "PsiRound",
    "PsiRounds",
    "PsiblastOptions",
    "PssmError",
    "QueryResult",
    "Results",
    "RpsblastOptions",
    "RpstblastnOptions",
    "SearchError",
    "SearchStatistics",
    "SeqSrc",
    "SequenceError",
    "TblastnOptions",
    "TblastxOptions",
    "blastn",
    "blastp",
    "blastx",
    "calibrate",
    "calibrate_directly",
    "make_database",
    "make_profile_database",
    "phiblast",
    "psiblast",
    "pssms",
    "rpsblast",
    "rpstblastn",
    "tblastn",
    "tblastx",
    "to_dataframe",
    "write_report",
]

# Each name is imported when it is first used, since the command line needs few of them and must start quickly.
_NAMES = {
    "scoring.calibration": "Calibration CutoffEstimate",
    "scoring.calibrator": "CalibrationOptions DirectEstimate calibrate calibrate_directly",
    "db.writer.make": "make_database",
    "errors": (
        "BlastError BlastWarning ClusterError DatabaseError MissingExtraError OptionError PatternError PssmError "
        "SearchError SequenceError"
    ),
    "option_types": (
        "BlastnOptions BlastpOptions BlastxOptions PhiblastOptions PsiblastOptions RpsblastOptions RpstblastnOptions "
        "TblastnOptions TblastxOptions"
    ),
    "phi.patterns": "Pattern",
    "phi.programs": "Occurrence phiblast",
    "programs": "blastn blastp blastx tblastn tblastx",
    "psi.programs": "psiblast pssms",
    "psi.pssm": "PSSM",
    "psi.rounds": "PsiRound PsiRounds",
    "records": "Diagnostics Progress SearchStatistics",
    "results.hits": "Hit QueryResult",
    "results.hsp": "HSP",
    "results.stream": "Results to_dataframe write_report",
    "rps.programs": "make_profile_database rpsblast rpstblastn",
    "subjects.database": "Database",
    "subjects.in_memory": "SeqSrc",
}
_MODULES = {name: module for module, names in _NAMES.items() for name in names.split()}

if TYPE_CHECKING:
    from cyblast.api.db.writer.make import make_database
    from cyblast.api.errors import (
        BlastError,
        BlastWarning,
        ClusterError,
        DatabaseError,
        MissingExtraError,
        OptionError,
        PatternError,
        PssmError,
        SearchError,
        SequenceError,
    )
    from cyblast.api.option_types import (
        BlastnOptions,
        BlastpOptions,
        BlastxOptions,
        PhiblastOptions,
        PsiblastOptions,
        RpsblastOptions,
        RpstblastnOptions,
        TblastnOptions,
        TblastxOptions,
    )
    from cyblast.api.phi.patterns import Pattern
    from cyblast.api.phi.programs import Occurrence, phiblast
    from cyblast.api.programs import blastn, blastp, blastx, tblastn, tblastx
    from cyblast.api.psi.programs import psiblast, pssms
    from cyblast.api.psi.pssm import PSSM
    from cyblast.api.psi.rounds import PsiRound, PsiRounds
    from cyblast.api.records import Diagnostics, Progress, SearchStatistics
    from cyblast.api.results.hits import Hit, QueryResult
    from cyblast.api.results.hsp import HSP
    from cyblast.api.results.stream import Results, to_dataframe, write_report
    from cyblast.api.rps.programs import make_profile_database, rpsblast, rpstblastn
    from cyblast.api.scoring.calibration import Calibration, CutoffEstimate
    from cyblast.api.scoring.calibrator import CalibrationOptions, DirectEstimate, calibrate, calibrate_directly
    from cyblast.api.subjects.database import Database
    from cyblast.api.subjects.in_memory import SeqSrc
else:

    def __getattr__(name):
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        globals()[name] = getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)
        return globals()[name]

    def __dir__():
        return [*__all__, "__version__"]
