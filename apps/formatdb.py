"""formatdb: legacy BLAST's flags for what makeblastdb and blastdb_aliastool do."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from cyblast.api.db.writer.entries import Log
from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.overwrites import protect_inputs
from cyblast.apps import makeblastdb
from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.streams import warner
from cyblast.apps.values import BOOLEAN, FILE, TEXT, bounded

_LETTERS_PER_BYTE = {PROTEIN.name: 1, NUCLEOTIDE.name: 4}
_LARGEST_FILE = 4 * 10**9
_STANDARD_INPUT = "stdin"

DATABASES = (
    Flag("i", FILE, "The files of sequences, with blanks between them; stdin is standard input."),
    Flag("p", BOOLEAN, "T for proteins, F for nucleotides. Default: T."),
    Flag("n", TEXT, "The path of the database, without an extension. Default: that of the input."),
    Flag("t", TEXT, "The title of the database. Default: the value of -i."),
    Flag("o", BOOLEAN, "Read the first word of each header as an NCBI identifier, and index it. Default: F."),
    Flag("T", FILE, "A file with an id and its taxid on each line."),
    Flag("v", bounded(0), "About how many million letters make a volume. Default: 4000."),
    Flag("l", FILE, "The file to which the log is added. Default: formatdb.log."),
    Flag("a", BOOLEAN, "The input is ASN.1. Default: F."),
    Flag("b", BOOLEAN, "That ASN.1 is binary. Default: F."),
    Flag("e", BOOLEAN, "That ASN.1 is a Seq-entry. Has no effect: the type is recognised."),
    Flag("s", BOOLEAN, "Index accessions only. Has no effect: all ids are indexed."),
    Flag("V", BOOLEAN, "Check that ids are unique. Has no effect: with -o T they always are checked."),
)
LISTS = (
    Flag("F", FILE, "A list of GIs, for -L or -B."),
    Flag("L", TEXT, "Make an alias of this name for the listed GIs of the database -i.", ("B",), ("F", "i")),
    Flag("B", FILE, "Write the list of GIs to this file in binary form.", ("L",), ("F",)),
)
PROGRAM = Program(
    "formatdb", "Legacy formatdb, with the databases of BLAST", {"Databases": DATABASES, "GI lists": LISTS}
)


def run(arguments: Sequence[str]) -> None:
    given = read_legacy_command_line(PROGRAM, arguments)
    path = given.get("l", "formatdb.log")
    protect_inputs(path, [given[flag] for flag in "iTF" if flag in given])
    warn = warner(PROGRAM.name)
    with ExitStack() as opened:
        log = _logger(path, opened, warn)
        if "F" in given:
            from cyblast.apps import blastdb_aliastool

            blastdb_aliastool.perform(_list_flags(given), warn, log)
        else:
            makeblastdb.make(_database_flags(given), warn, log)


def _logger(path: str, opened: ExitStack, warn: Warn) -> Log:
    """Status lines go to the log, but warnings and errors are not hidden there. A read-only folder is no obstacle."""
    try:
        stream = opened.enter_context(open(path, "ab", buffering=0))  # noqa: SIM115
    except OSError as error:
        warn(f"The log {path} cannot be written: {error.strerror}")
        return lambda _: None
    return lambda line: stream.write(encode_text(f"{line}\n"))


def _database_flags(given: Mapping[str, Any]) -> dict[str, Any]:
    if "i" not in given:
        raise UsageError("-i is required: the file of sequences")
    molecule = PROTEIN if given.get("p", True) else NUCLEOTIDE
    source = "-" if given["i"] == _STANDARD_INPUT else given["i"]
    size = (given.get("v") or 4000) * 10**6 // _LETTERS_PER_BYTE[molecule.name]
    return {
        "in": source,
        "dbtype": molecule,
        "out": given.get("n", _STANDARD_INPUT if source == "-" else None),
        "title": given.get("t", given["i"]),
        "input_type": ("asn1_bin" if given.get("b") else "asn1_txt") if given.get("a") else "fasta",
        "parse_seqids": given.get("o", False),
        "taxid_map": given.get("T"),
        "blastdb_version": 4,
        "max_file_sz": min(size, _LARGEST_FILE),
    }


def _list_flags(given: Mapping[str, Any]) -> dict[str, Any]:
    if "B" in given:
        return {"gi_file_in": given["F"], "gi_file_out": given["B"]}
    if "L" not in given:
        raise UsageError("-F requires -L or -B")
    molecule = PROTEIN if given.get("p", True) else NUCLEOTIDE
    titled = {"title": given["t"]} if "t" in given else {}
    return {"db": given["i"], "dbtype": molecule, "gilist": given["F"], "out": given["L"], **titled}
