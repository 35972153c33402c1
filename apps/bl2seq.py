"""bl2seq, the legacy program that compares two sequences without a database."""

from collections.abc import Sequence

from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.commands import SEARCHES
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Program
from cyblast.apps.job import Job, run_job
from cyblast.apps.legacy import legacy_job, meanings
from cyblast.apps.legacy_flags import RANGE, as_blastall, flag
from cyblast.apps.streams import warner
from cyblast.apps.values import BOOLEAN, FILE, TEXT, one_of

BL2SEQ = Program(
    "bl2seq",
    "Legacy flags, defaults and reports for two sequences in BLAST",
    {
        "Input": (
            flag("p", "program", TEXT, f"The program: {', '.join(SEARCHES)}.")._replace(required=True),
            flag("i", "query", FILE, "The first sequence, the query.", "stdin")._replace(required=True),
            flag("j", "subject", FILE, "The second sequence, the subject.")._replace(required=True),
            *as_blastall("", I="L"),
            flag("J", "subject_loc", RANGE, "Search only this part of the subject."),
        ),
        "Output": (
            flag("D", "view", one_of({"0": 0, "1": 9}), "0 pairwise (the default), 1 a table with comments."),
            *as_blastall("oT", a="O"),
        ),
        "Search": as_blastall("eFUgMrqSGEWXYt", m="n", d="z"),
        "Without effect": as_blastall("V"),
        "Accepted at its default only": (flag("A", "accessions", BOOLEAN, "-i and -j are accessions: F only.", False),),
    },
)


def run(arguments: Sequence[str]) -> None:
    run_job(translate(arguments), warner(BL2SEQ.name))


def translate(arguments: Sequence[str]) -> Job:
    values = meanings(BL2SEQ, read_legacy_command_line(BL2SEQ, arguments))
    if "accessions" in values:
        raise UsageError("-A T is not supported by cyblast bl2seq: sequences are never fetched, so give them as files")
    if values["subject"] == "stdin":
        values["subject"] = "-"
    return legacy_job(BL2SEQ, values.pop("program"), values)
