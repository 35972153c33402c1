"""makeprofiledb: a database for rpsblast and rpstblastn from files of PSSMs."""

from collections.abc import Sequence
from functools import partial

from cyblast.api.db.writer.staging import refuse_replacing
from cyblast.api.errors import OptionError
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.textfile import read_text_lines
from cyblast.api.psi.asn1 import read_record
from cyblast.api.rps.build import Recipe, Source, build
from cyblast.apps.command_line import read_command_line
from cyblast.apps.flags import INFORMATION, Flag, Program
from cyblast.apps.makeblastdb import explained
from cyblast.apps.streams import print_diagnostic, warner
from cyblast.apps.values import BOOLEAN, FILE, INTEGER, REAL, SWITCH, TEXT, bounded, one_of

INPUT = (
    Flag("in", FILE, "A file with the names of the PSSM files, and white space between them.", required=True),
    Flag("binary", SWITCH, "Has no effect: binary ASN.1 is told from its content."),
)
OUTPUT = (
    Flag("out", TEXT, "The path of the database, without an extension. Default: the value of -in."),
    Flag("title", TEXT, "The title of the database. Default: the value of -in."),
    Flag("dbtype", one_of({"rps": "rps"}), "rps only: databases for COBALT and DELTA-BLAST are not supported."),
    Flag("index", BOOLEAN, "Index the ids. If false, a profile is named by its title's first word. Default: true."),
    Flag("blastdb_version", bounded(4, 5), "The version of the format. Default: 5."),
    Flag("max_smp_vol", bounded(1), "The most profiles in a volume. Default: 2500."),
    Flag("taxid", bounded(0), "The taxid of all profiles."),
)
WORDS = (
    Flag("threshold", REAL, "The least score of a word hit, where a PSSM states none. Default: 9.82."),
    Flag("force", SWITCH, "Use -threshold even where a PSSM states its own."),
)
SCORES = (
    Flag("scale", REAL, "For PSSMs without scores: the stored units to one of the matrix. Default: 100."),
    Flag("matrix", TEXT, "The matrix, unless the first PSSM states one. Default: BLOSUM62."),
    Flag("gapopen", INTEGER, "The cost of opening a gap, unless the first PSSM states it. Default: the matrix's."),
    Flag("gapextend", INTEGER, "The cost of each letter of a gap, likewise."),
)
PROGRAM = Program(
    "makeprofiledb",
    "Application to create databases for rpsblast, version",
    {"Information": INFORMATION, "Input": INPUT, "Output": OUTPUT, "Words": WORDS, "Scores": SCORES},
    refused=("taxid_map", "obsr_threshold", "exclude_invalid"),
)


def run(arguments: Sequence[str]) -> None:
    given, warn = read_command_line(PROGRAM, arguments), warner(PROGRAM.name)
    listing = given.pop("in")
    options = {name: value for name, value in given.items() if name not in ("binary", "dbtype", "index")}
    with explained():
        if listing == "-" and "out" not in given:
            raise OptionError("Please provide a database name using -out")
        paths = [word for line in read_text_lines(listing) for word in line.split()]
        if not paths:
            raise OptionError(f"{listing} names no PSSM file")
        sources = [Source(path, partial(read_record, path)) for path in paths]
        recipe = Recipe(**{"out": listing, "title": listing, "has_index": given.get("index", True)} | options)
        refuse_replacing(recipe.out, PROTEIN, [listing])
        if "index" not in given and _share_id(sources[:2]):
            warn("The first two PSSMs have the same id, so each profile is named by the first word of its title")
            recipe = recipe._replace(has_index=False)
        if build(recipe, sources, warn) > 1:
            print_diagnostic(f"Created protein BLAST (alias) database {recipe.out} with {len(sources)} sequences")


def _share_id(sources: Sequence[Source]) -> bool:
    """As those do that psiblast makes in runs of their own."""
    return len({source.read().defline.ids for source in sources}) < len(sources)
