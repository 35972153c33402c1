"""megablast, the legacy program for nearly identical nucleotides."""

from collections.abc import Sequence

from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.job import Job, run_job
from cyblast.apps.legacy import legacy_job, meanings
from cyblast.apps.legacy_flags import as_blastall, flag
from cyblast.apps.streams import warner
from cyblast.apps.values import BOOLEAN, INTEGER, REAL, bounded, one_of

VIEW_OF_OUTPUT = {3: 9, 4: 10, 5: 11}
TEMPLATE = one_of({"0": "coding", "1": "optimal", "2": "coding_and_optimal"})
DEFAULTS = {"megablast": True, "xdrop_gap_final": 50}
# The greedy extension's linear gap costs are of no use to dynamic programming.
NO_GREEDY_DEFAULTS = {"gapopen": 5, "gapextend": 2}

MEGABLAST = Program(
    "megablast",
    "Legacy flags, defaults and reports for the task megablast of BLAST",
    {
        "Input": as_blastall("diLJl"),
        "Output": (
            *as_blastall("omvbITO"),
            flag("D", "output", bounded(0, 5), "2 the view of -m (default), 3 a table, 4 ASN.1 text, 5 binary.", 2),
        ),
        "Search": (
            *as_blastall("eFUrqSGEWAyXZzYa"),
            flag("p", "perc_identity", REAL, "The least percentage of identities. Default: 0.", 0),
            flag("s", "min_raw_gapped_score", INTEGER, "The least raw score; 0 follows from -e.", 0),
            flag("t", "template_length", INTEGER, "Spread words of 11 or 12 over 16, 18 or 21 letters; 0 does not.", 0),
            flag("N", "template_type", TEMPLATE, "For -t: 0 coding (the default), 1 optimal, 2 both."),
            flag(
                "n", "no_greedy", BOOLEAN, "Extend by dynamic programming, with gap costs 5 and 2. Default: F.", False
            ),
            flag("H", "max_hsps", INTEGER, "How many alignments to keep for each subject; 0 is all.", 0),
        ),
        "Without effect": (
            Flag("f", BOOLEAN, "Show whole identifiers."),
            Flag("M", INTEGER, "The letters in a batch of queries."),
            Flag("P", INTEGER, "The most places in the queries for one word."),
            Flag("g", BOOLEAN, "Try a discontiguous word at every base of the database."),
            *as_blastall("V"),
        ),
        "Accepted at its default only": (flag("R", "log_line", BOOLEAN, "End with a log line: F only.", False),),
    },
    refused=("Q",),
)


def run(arguments: Sequence[str]) -> None:
    run_job(translate(arguments), warner(MEGABLAST.name))


def translate(arguments: Sequence[str]) -> Job:
    values = meanings(MEGABLAST, read_legacy_command_line(MEGABLAST, arguments))
    if "log_line" in values:
        raise UsageError("-R T is not supported by cyblast megablast")
    if (output := values.pop("output", None)) is not None:
        if output not in VIEW_OF_OUTPUT:
            raise UsageError(f"-D {output} is not supported by cyblast megablast; -D 3 gives the ends of alignments")
        values["view"] = VIEW_OF_OUTPUT[output]
    template_type = values.pop("template_type", "coding")
    if "template_length" in values:
        values = {"word_size": 11, "template_type": template_type, **values}
    return legacy_job(MEGABLAST, "blastn", DEFAULTS | (NO_GREEDY_DEFAULTS if "no_greedy" in values else {}) | values)
