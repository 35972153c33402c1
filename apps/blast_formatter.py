"""`cyblast blast_formatter`: any report, from the archive of a search."""

from collections.abc import Sequence

from cyblast.api.archive.reader import Archive
from cyblast.api.overwrites import protect_inputs
from cyblast.api.reports.report import open_report
from cyblast.apps.command_line import read_command_line
from cyblast.apps.flags import INFORMATION, OUTPUT, Flag, Program
from cyblast.apps.job import write_reports
from cyblast.apps.report_flags import take_report_options
from cyblast.apps.streams import warner
from cyblast.apps.values import FILE, SWITCH, bounded

NAME = "blast_formatter"
PROGRAM = Program(
    NAME,
    "Stand-alone BLAST formatter client, version",
    {
        "Information": INFORMATION,
        "Input": (
            Flag("archive", FILE, "What a search wrote with -outfmt 11; - is standard input.", required=True),
            Flag("parse_deflines", SWITCH, "Has no effect: the archive tells whether identifiers were parsed."),
        ),
        "Output": (
            *OUTPUT,
            Flag("max_target_seqs", bounded(1), "How many subjects to show for each query. Default: the search's."),
        ),
    },
    refused=("rid",),
)


def run(arguments: Sequence[str]) -> None:
    given, warn = read_command_line(PROGRAM, arguments), warner(NAME)
    options = take_report_options(given, (NAME, *arguments), warn)
    protect_inputs(options.out, [given["archive"]])
    archive = Archive(given["archive"], warn)
    protect_inputs(options.out, [archive.info.subject_file], [archive.info.database])
    limit = given.get("max_target_seqs")
    if limit is None and (count := archive.info.settings.given.get("max_target_seqs")):
        options = options._replace(num_descriptions=count, num_alignments=count)
    write_reports({options.out: open_report(options, archive.info, warn)}, archive.batches(limit))
