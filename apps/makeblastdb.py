"""makeblastdb: a BLAST database from sequences."""

import errno
import gc
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from cyblast.api.db.names import MOLECULES, database_names
from cyblast.api.db.paths import search_path
from cyblast.api.db.writer.builder import INPUT_TYPES, Recipe, build
from cyblast.api.db.writer.entries import Log
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError, SequenceError, Warn
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import Failure, OutputError
from cyblast.apps.flags import INFORMATION, Flag, Program
from cyblast.apps.streams import print_status, warner
from cyblast.apps.values import FILE, SWITCH, TEXT, Kind, bounded, one_of

MOLECULE = one_of(MOLECULES)
TEXTS = Kind("texts", lambda text: text.split(","))

INPUT = (
    Flag("dbtype", MOLECULE, "What the sequences are: prot or nucl.", required=True),
    Flag("in", FILE, "One file, or several with blanks between them. Default: -, standard input."),
    Flag(
        "input_type",
        one_of({name: name for name in INPUT_TYPES}),
        "What -in names. Default: fasta, which stands for any file that searches take as queries.",
    ),
    Flag("parse_seqids", SWITCH, "Read the first word of each header as an NCBI identifier, and index it."),
)
OUTPUT = (
    Flag("out", TEXT, "The path of the database, without an extension. Default: that of the input."),
    Flag("title", TEXT, "The title of the database. Default: the value of -in, or the input database's title."),
    Flag("blastdb_version", bounded(4, 5), "The version of the format. Default: 5."),
    Flag("max_file_sz", TEXT, "The size at which a new volume begins, such as 500MB. Default: 3GB; 1GB as 2.12."),
    Flag("hash_index", SWITCH, "Also index the sequences by a hash of their letters."),
)
MASKS = (
    Flag("mask_data", TEXTS, "Files of masks from dustmasker, segmasker and the like, with commas between them."),
    Flag("mask_id", TEXTS, "A name for the masks of each file.", requires=("mask_data",)),
    Flag("mask_desc", TEXTS, "A description of the masks of each file.", requires=("mask_id",)),
    Flag("lcase_masking", SWITCH, "Store lower-case letters as the masks named lower_case. Not in BLAST+."),
)
TAXONOMY = (
    Flag("taxid", bounded(0), "The taxid of all sequences.", ("taxid_map",)),
    Flag("taxid_map", FILE, "A file with an id and its taxid on each line.", requires=("parse_seqids",)),
)
PROGRAM = Program(
    "makeblastdb",
    "Application to create BLAST databases, version",
    {"Information": INFORMATION, "Input": INPUT, "Output": OUTPUT, "Masks": MASKS, "Taxonomy": TAXONOMY},
    refused=("gi_mask", "gi_mask_name", "oid_masks", "metadata_output_prefix"),
)


def run(arguments: Sequence[str]) -> None:
    make(read_command_line(PROGRAM, arguments), warner(PROGRAM.name), print_status)


def make(given: dict[str, Any], warn: Warn, log: Log) -> None:
    """Build the database that these values of makeblastdb's flags ask for."""
    typed = given.pop("in", "-")
    names = database_names(typed, search_path() if given.get("input_type") == "blastdb" else [""])
    name, title = given.pop("out", None), given.pop("title", None)
    with explained():
        recipe = Recipe(name or _default_name(names, given), given.pop("dbtype"), find_release(), "", **given)
        if "-" in names and sys.stdin is None:
            raise OptionError("sequences are to come from standard input, but it is closed")
        inputs = [recipe.open(source, warn) for source in names]
        if title is None:
            title = "; ".join(source.title for source in inputs if source.title) or typed
        if title == typed == "-":
            raise OptionError("Please provide a title using -title")
        gc.disable()  # entries form no cycles, and looking for some takes a tenth of the time
        try:
            build(recipe._replace(title=title), inputs, warn, log)
        finally:
            gc.enable()


@contextmanager
def explained() -> Iterator[None]:
    """Give failures the headings and exit codes that they have in makeblastdb."""
    try:
        yield
    except OptionError as error:
        raise Failure(1, f"BLAST options error: {error}") from None
    except SequenceError as error:
        raise Failure(1, f"BLAST Database creation error: {error}") from None
    except OSError as error:
        # LMDB and SQLite tell of a full disk as a fault of the device. A failed read has no file name.
        if error.errno != errno.EIO or not error.filename:
            raise
        raise OutputError(f"{error.filename}: {error.strerror}") from None


def _default_name(names: Sequence[str], given: dict[str, Any]) -> str:
    if given.get("input_type") == "blastdb":
        raise OptionError(
            "Cannot create a BLAST database from an existing one without changing the output name, "
            "please provide a (different) database name using -out"
        )
    if len(names) > 1 or names[0] == "-":
        raise OptionError("Please provide a database name using -out")
    return names[0]
