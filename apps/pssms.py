"""pssms, which writes a file with the PSSM of each query."""

import os
from collections.abc import Iterator, Sequence

from cyblast.api.overwrites import protect_search
from cyblast.api.psi.many import USUAL_ITERATIONS, final_pssms, with_file_names
from cyblast.api.psi.pssm import WRITERS
from cyblast.api.psi.search import PssmSearch, Start
from cyblast.api.settings import resolve
from cyblast.api.whole_file import write_whole
from cyblast.apps import flags
from cyblast.apps.command_line import read_command_line
from cyblast.apps.flags import Flag, Program
from cyblast.apps.psiblast import INCLUSION, SEARCH_SECTIONS
from cyblast.apps.streams import warner
from cyblast.apps.values import FILE, INTEGER, SWITCH, one_of

EXTENSIONS = {"ascii": ".pssm", "asn1": ".smp", "binary": ".asnb", "npy": ".npy"}

PROGRAM = Program(
    "pssms",
    "A file with the PSSM of each protein, as made by Position-Specific Initiated BLAST",
    {
        "Information": flags.INFORMATION,
        "Input": flags.INPUT,
        "Output": (
            Flag("out_dir", FILE, "The folder for the files, which are named after the queries.", required=True),
            Flag(
                "format",
                one_of({name: name for name in EXTENSIONS}),
                "ascii (the default; ID.pssm) is the table of -out_ascii_pssm, asn1 (ID.smp) and binary (ID.asnb) are "
                "for -in_pssm and makeprofiledb, and npy (ID.npy) has the scores for numpy.load.",
            ),
            Flag("resume", SWITCH, "Pass over each query whose file exists."),
        ),
        "Rounds": (
            Flag("num_iterations", INTEGER, "As for psiblast; 0 means until convergence. Default: 3."),
            *INCLUSION,
        ),
        **SEARCH_SECTIONS,
        "Threads": flags.THREADS,
    },
)


def run(arguments: Sequence[str]) -> None:
    given, warn = read_command_line(PROGRAM, arguments), warner(PROGRAM.name)
    query, database, subject = given.pop("query", "-"), given.pop("db", None), given.pop("subject", None)
    folder, form, resumes = given.pop("out_dir"), given.pop("format", "ascii"), given.pop("resume", False)
    after_last_round = given.pop("save_pssm_after_last_round", False)
    settings = resolve("psiblast", {"num_iterations": USUAL_ITERATIONS} | given, warn)
    search = PssmSearch(settings, query, database, subject, warn)
    os.makedirs(folder, exist_ok=True)
    paths = {}

    def wanted() -> Iterator[Start]:
        for start, name in with_file_names(search.starts()):
            path = os.path.join(folder, name + EXTENSIONS[form])
            if not (resumes and os.path.exists(path)):
                protect_search(path, given, database, query, subject)
                paths[start.queries.first_number] = path
                yield start

    for start, record in final_pssms(search, wanted(), after_last_round):
        write_whole(paths.pop(start.queries.first_number), WRITERS[form](record))
