"""psiblast, and tblastn with -in_pssm."""

import errno
import os
from collections.abc import Sequence
from itertools import count
from typing import Any

from cyblast.api.errors import OptionError, Warn
from cyblast.api.options import OPTION_NAMES
from cyblast.api.psi.iteration import Iteration
from cyblast.api.psi.record import Evidence, PssmRecord
from cyblast.api.psi.search import PssmSearch
from cyblast.api.settings import Settings, resolve
from cyblast.apps import flags
from cyblast.apps.command_line import read_command_line
from cyblast.apps.flags import Flag, search_program
from cyblast.apps.job import FORMATS_WITH_WARNINGS, PSSM_OUTPUTS, AnySearch, Job, job_of, run_job
from cyblast.apps.streams import warner, write_output
from cyblast.apps.values import BOOLEAN, FILE, INTEGER, REAL, SWITCH, bounded

FROM_SEQUENCE = ("query", "query_loc", "phi_pattern")
SEARCH_SECTIONS = {
    "Part of the database": (*flags.LISTS, *flags.PROTEIN_LISTS),
    "Search": (
        *flags.SEEDING,
        *(flag for flag in flags.GAPS if flag.name in OPTION_NAMES["psiblast"]),
        Flag("gap_trigger", REAL, "The score in bits from which an ungapped alignment is given gaps. Default: 22."),
    ),
    "Scores": (*flags.PROTEIN_SCORES, *flags.REALIGNMENT),
    "Masks": (*flags.SEG_MASKS, *flags.MASKS),
    "Hits and E-values": (
        *flags.HITS,
        Flag("sum_stats", BOOLEAN, "false only: alignments are not linked."),
    ),
}
INCLUSION = (
    Flag("inclusion_ethresh", REAL, "The E-value below which an alignment enters the next PSSM. Default: 0.002."),
    Flag("pseudocount", INTEGER, "The weight of the matrix in a PSSM. Default: 0, chosen for each position."),
    Flag("save_pssm_after_last_round", SWITCH, "Also make and write a PSSM from the hits of the last round."),
)
PROGRAM = search_program(
    "psiblast",
    "Position-Specific Initiated BLAST",
    {
        **SEARCH_SECTIONS,
        "Rounds": (
            Flag("num_iterations", INTEGER, "How many rounds at most; 0 means until convergence. Default: 1."),
            *INCLUSION,
            Flag("out_pssm", FILE, "Write each PSSM that is searched with to this file, for -in_pssm."),
            Flag("out_ascii_pssm", FILE, "Likewise, as a table."),
            Flag("save_each_pssm", SWITCH, "Keep them all, in files whose names end in .1, .2 and so on."),
        ),
        "Other starts": (
            Flag("in_pssm", FILE, "Search with this PSSM: ASN.1 text, binary or XML.", (*FROM_SEQUENCE, "in_msa")),
            Flag(
                "in_msa",
                FILE,
                "Search with the PSSM of this multiple alignment: FASTA, A3M, Clustal, PHYLIP or Stockholm.",
                FROM_SEQUENCE,
            ),
            Flag("msa_master_idx", bounded(1), "Which of its sequences is the query. Default: 1.", (), ("in_msa",)),
            Flag(
                "ignore_msa_master", SWITCH, "Let only the others decide the scores.", ("msa_master_idx",), ("in_msa",)
            ),
            Flag("phi_pattern", FILE, "PHI-BLAST: let the first round align only where this PROSITE pattern occurs."),
            Flag("phi_strict", SWITCH, "Let the pattern's anchors hold. Not in BLAST+.", (), ("phi_pattern",)),
        ),
    },
    flags.CLUSTER_FLAGS,
)
START_FLAGS = ("in_pssm", "in_msa", "msa_master_idx", "ignore_msa_master", "phi_pattern", "phi_strict")
FORMATS_THAT_CUT_HITS = (5, 13, 14, 15, 16)  # before the next PSSM is made, as BLAST+ does for XML and JSON
SAVE_FLAGS = (*PSSM_OUTPUTS, "save_each_pssm", "save_pssm_after_last_round", "binary_pssm")


def run(arguments: Sequence[str]) -> None:
    warn = warner(PROGRAM.name)
    run_with_pssms(job_of(PROGRAM.name, read_command_line(PROGRAM, arguments), arguments, warn), warn)


def run_with_pssms(job: Job, warn: Warn) -> None:
    """The job's options may include START_FLAGS and SAVE_FLAGS."""
    if start := job.options.get("in_pssm") or job.options.get("in_msa"):
        job = job._replace(query=start, program="psitblastn" if job.program == "tblastn" else job.program)
    run_job(job, warn, _start)


def _start(job: Job, warn: Warn) -> tuple[Settings, AnySearch]:
    options = {name: value for name, value in job.options.items() if name not in (*START_FLAGS, *SAVE_FLAGS)}
    if isinstance(pattern := job.options.get("phi_pattern"), str):
        from cyblast.api.phi.patterns import Pattern

        options["phi_pattern"] = Pattern.read(pattern, strict=job.options.get("phi_strict", False))
    elif pattern:  # a search strategy holds the pattern itself
        options["phi_pattern"] = pattern
    settings, files = resolve(job.program, options, warn), PssmFiles(job)
    pssms = [record.as_query(settings.parse_deflines) for record in _first_pssms(job.options, settings)]
    search = PssmSearch(settings, job.query, job.db, job.subject, warn, pssms=pssms)
    search.before_search, search.after_query = files.write, files.write_last
    search.warns_about_queries = job.report.format not in FORMATS_WITH_WARNINGS
    search.uses_hidden_hits = job.report.format not in FORMATS_THAT_CUT_HITS
    if pssms and settings.options.composition_mode:  # reports give the mode of the first round
        settings = settings._replace(options=settings.options._replace(composition_mode=1))
    return settings, search


def _first_pssms(given: dict[str, Any], settings: Settings) -> list[PssmRecord]:
    if "in_pssm" in given:
        from cyblast.api.psi.asn1 import read_record

        return [read_record(given["in_pssm"])]
    if "in_msa" in given:
        from cyblast.api.psi.from_msa import record_of_alignment

        master, ignores = given.get("msa_master_idx", 1) - 1, given.get("ignore_msa_master", False)
        return [record_of_alignment(given["in_msa"], settings.scoring, master, ignores)]
    return []


class PssmFiles:
    """Those of -out_pssm and -out_ascii_pssm. Each PSSM replaces the one before, unless all are to be kept."""

    def __init__(self, job: Job) -> None:
        self._job, self._given, self._numbers = job, job.options, count(1)
        self._paths = {flag: job.options[flag] for flag in PSSM_OUTPUTS if flag in job.options}
        for flag in ("save_each_pssm", "save_pssm_after_last_round"):
            if job.options.get(flag) and not self._paths:
                raise OptionError(f"{flag} option requires out_pssm or out_ascii_pssm")
        for flag, path in self._paths.items():
            if not self._renews_checkpoint(flag, path):
                job.protect_inputs(path)
            _check_folder(path)

    def write(self, record: PssmRecord) -> None:
        suffix = f".{next(self._numbers)}" if self._given.get("save_each_pssm") else ""
        for flag, stem in self._paths.items():
            path, content = stem + suffix, self._content(flag, record)
            if self._renews_checkpoint(flag, path):
                from cyblast.api.whole_file import write_whole

                write_whole(os.path.realpath(path), content)  # a full disk must not cost the old one
                continue
            if suffix:
                self._job.protect_inputs(path)
            write_output(path, [content])

    def write_last(self, iteration: Iteration) -> None:
        if not self._given.get("save_pssm_after_last_round"):
            return
        if record := iteration.pssm if iteration.subjects else iteration.searched_with:
            self.write(record)

    def _renews_checkpoint(self, flag: str, path: str) -> bool:
        return flag == "out_pssm" and path == self._given.get("in_pssm") and path != "-" and os.path.isfile(path)

    def _content(self, flag: str, record: PssmRecord) -> bytes:
        if flag == "out_ascii_pssm":
            from cyblast.api.psi.ascii import ascii_text

            return ascii_text(record).encode()
        from cyblast.api.psi.asn1 import asn1_binary, asn1_text

        if "out_ascii_pssm" not in self._paths:  # BLAST+ gathers the evidence only for the table
            record = record._replace(evidence=Evidence())
        return asn1_binary(record) if self._given.get("binary_pssm") else asn1_text(record).encode()


def _check_folder(path: str) -> None:
    """The file may never be written, so it cannot be opened to find a mistake early."""
    if not os.path.isdir(os.path.dirname(path) or "."):
        raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), path)
