"""blastpgp, the legacy program for PSI-BLAST and PHI-BLAST."""

from collections.abc import Sequence
from typing import Any

from cyblast.api.options import INT32_MAX
from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.job import Job
from cyblast.apps.legacy import legacy_job, meanings
from cyblast.apps.legacy_flags import as_blastall, flag
from cyblast.apps.psiblast import SAVE_FLAGS, START_FLAGS, run_with_pssms
from cyblast.apps.streams import warner
from cyblast.apps.values import FILE, INTEGER, REAL, bounded, one_of

PROGRAM = Program(
    "blastpgp",
    "Legacy flags, defaults and reports for Position-Specific Initiated BLAST",
    {
        "Input": (
            *as_blastall("diJl"),
            flag("S", "start", bounded(1), "The first position of the query to search. Default: 1.", 1),
            flag("H", "stop", INTEGER, "The last one; -1, the default, is the end.", -1),
        ),
        "Output": as_blastall("omvbITO"),
        "Search": (
            *(each._replace(help=each.help.replace("Default: T.", "Default: F.")) for each in as_blastall("F")),
            *as_blastall("eUPMGEWfAyXZzYsKa", t="C"),
            flag("N", "gap_trigger", REAL, "The score in bits that triggers gaps. Default: 22."),
        ),
        "Rounds": (
            flag("j", "num_iterations", INTEGER, "How many rounds at most; 0 means until convergence. Default: 1."),
            flag("h", "inclusion_ethresh", REAL, "The E-value below which a hit enters the PSSM. Default: 0.002."),
            flag("c", "pseudocount", INTEGER, "The weight of the matrix in a PSSM; 0, the default, is automatic."),
            flag("Q", "out_ascii_pssm", FILE, "Write the PSSM to this file as a table."),
            flag("C", "out_pssm", FILE, "Write it as a checkpoint, for -R."),
            flag("u", "binary_pssm", one_of({"0": False, "1": False, "2": True}), "As ASN.1: 0 or 1 text, 2 binary."),
            flag("R", "in_pssm", FILE, "Start from this checkpoint, which must be ASN.1."),
            flag("B", "in_msa", FILE, "Start from this multiple alignment, as with -in_msa."),
            flag("k", "phi_pattern", FILE, "The pattern of PHI-BLAST."),
            flag(
                "p",
                "uses_pattern",
                one_of({"blastpgp": False, "patseedp": True, "seedp": True}),
                "patseedp and seedp run PHI-BLAST with the pattern of -k.",
            ),
        ),
        "Without effect": (
            Flag("q", bounded(0, 2), "The form of the checkpoint of -R, which is told from its content."),
            Flag("L", INTEGER, "The cost of declining to align."),
        ),
    },
)


def run(arguments: Sequence[str]) -> None:
    run_with_pssms(translate(arguments), warner(PROGRAM.name))


def translate(arguments: Sequence[str]) -> Job:
    values = meanings(PROGRAM, read_legacy_command_line(PROGRAM, arguments))
    _check_starts(values)
    if values.keys() & {"start", "stop"}:
        values["query_loc"] = values.pop("start", 1), values.pop("stop", INT32_MAX)
    own = {name: values.pop(name) for name in (*START_FLAGS, *SAVE_FLAGS) if name in values}
    job = legacy_job(PROGRAM, "psiblast", {"filter": "F"} | values)
    return job._replace(options=job.options | own)


def _check_starts(values: dict[str, Any]) -> None:
    """The legacy program wants -i beside -R or -B, but they hold the query themselves."""
    if values.pop("uses_pattern", False) and "phi_pattern" not in values:
        raise UsageError("-p patseedp and -p seedp need the pattern file of -k")
    if len(values.keys() & {"in_pssm", "in_msa", "phi_pattern"}) > 1:
        raise UsageError("only one of -R, -B and -k can be given")
