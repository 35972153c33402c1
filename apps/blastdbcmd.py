"""blastdbcmd: sequences and facts out of a BLAST database."""

import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from cyblast.api.db.names import MOLECULES
from cyblast.api.db.paths import reading, shown_search_path
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError, Warn
from cyblast.api.extraction import facts
from cyblast.api.extraction.entries import EntryWriter, Layout
from cyblast.api.extraction.requests import Cut, Request, Requests, parse_range, stored_algorithm
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.inputs.textfile import read_text_lines
from cyblast.api.options import Restriction
from cyblast.api.overwrites import protect_inputs
from cyblast.api.subjects.on_disk import BlastDatabase, open_stored
from cyblast.api.subjects.restricted import read_restriction
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import Failure, UsageError
from cyblast.apps.flags import INFORMATION, Flag, Program
from cyblast.apps.streams import print_diagnostic, warner, write_output
from cyblast.apps.values import FILE, INTEGERS, SWITCH, TEXT, Kind, bounded, one_of

_SELECTIONS = ("entry", "entry_batch", "ipg", "ipg_batch", "taxids", "taxidlist")
_JOBS = (*_SELECTIONS, "info", "tax_info", "metadata", "list", "show_blastdb_search_path")
_WITHOUT_DATABASE = ("list", "show_blastdb_search_path")
_WITHOUT_ENTRIES = ("info", "tax_info", "metadata", *_WITHOUT_DATABASE)
_WITHOUT_CUT = ("entry_batch", "ipg_batch", *_WITHOUT_ENTRIES)
_WITHOUT_LISTING = (*(job for job in _JOBS if job != "list"), "db")


def _job(name: str, kind: Kind, text: str) -> Flag:
    return Flag(name, kind, text, tuple(job for job in _JOBS if job != name))


DATABASE = (
    Flag("db", TEXT, "A BLAST database, or several in one argument. Default: nr.", _WITHOUT_DATABASE),
    Flag("dbtype", one_of({"guess": None, **MOLECULES}), "Its kind. Default: guess, which tries proteins first."),
)
SELECTION = (
    _job("entry", TEXT, "Identifiers with commas between them, or 'all'."),
    _job("entry_batch", FILE, "On each line an identifier, then any of: a range, plus or minus, the number of a mask."),
    _job("ipg", bounded(0), "The number of a group of identical proteins."),
    _job("ipg_batch", FILE, "Like -entry_batch, with such numbers."),
    _job("taxids", INTEGERS, "The entries of these taxids, which commas separate."),
    _job("taxidlist", FILE, "The entries of the taxids in this file."),
    Flag("no_taxid_expansion", SWITCH, "Leave out the descendants of the taxids."),
    Flag("get_dups", SWITCH, "In a batch, give every entry of an identifier and not only the first.", _WITHOUT_ENTRIES),
    Flag("target_only", SWITCH, "Show only the header that was asked for.", ("get_dups", "ipg", *_WITHOUT_ENTRIES)),
    Flag("range", TEXT, "The part to show, counted from 1: start-stop, or start- for all the rest.", _WITHOUT_CUT),
    Flag("strand", one_of({"plus": False, "minus": True}), "The strand to show. Default: plus.", _WITHOUT_CUT),
    Flag("mask_sequence_with", TEXT, "Show this stored mask in lower case.", ("entry_batch", "ipg_batch")),
)
OUTPUT = (
    Flag("out", FILE, "Where the text goes. Default: -, standard output."),
    Flag("outfmt", TEXT, "Text with the fields below in it. Default: %f.", ("info", "metadata", *_WITHOUT_DATABASE)),
    Flag("line_length", bounded(1), "The letters on a line of FASTA. Default: 80.", _WITHOUT_DATABASE),
    Flag("ctrl_a", SWITCH, "Part the headers of one entry by byte 1, and not by ' >'.", _WITHOUT_ENTRIES),
    Flag("long_seqids", SWITCH, "In FASTA, show all identifiers of a header with their tags.", ("info",)),
)
FACTS = (
    _job("info", SWITCH, "Print the title, size, date, masks and volumes."),
    Flag("exact_length", SWITCH, "Count the letters that an alias selects exactly.", requires=("info",)),
    _job("tax_info", SWITCH, "Print the taxids. -outfmt may have %T, %S, %L, %K and %B."),
    _job("metadata", SWITCH, "Print a summary in JSON."),
    Flag("metadata_output_prefix", TEXT, "A folder to put before the names of files there.", requires=("metadata",)),
    _job("show_blastdb_search_path", SWITCH, "Print the folders in which databases are looked for."),
    _job("list", TEXT, "List the databases in this folder."),
    Flag("recursive", SWITCH, "List those in its subfolders too.", _WITHOUT_LISTING),
    Flag("remove_redundant_dbs", SWITCH, "Leave out those that a listed alias refers to.", _WITHOUT_LISTING),
    Flag(
        "list_outfmt",
        TEXT,
        "Text with %f path, %p kind, %t title, %d date, %l letters, %n sequences, %U bytes or %v format version. "
        "Default: '%f %p'.",
        _WITHOUT_LISTING,
    ),
)
FIELDS = (
    "%f FASTA, whatever else is given; %s letters; %l full length; %o OID; %h hash; %m11 the stretches of mask 11; "
    "%a accession; %i identifier with its tags; %g GI; %t title; %e membership bits; %P IPG; %T taxid; "
    "%S scientific name; %L common name; %B BLAST name; %K kingdom; %X leaf taxids; %N their scientific names; "
    "%C their common names; %% a percent sign. The fields from %a on give a line for each header of an entry."
)
PROGRAM = Program(
    "blastdbcmd",
    "BLAST database client, version",
    {"Information": INFORMATION, "Database": DATABASE, "Entries": SELECTION, "Output": OUTPUT, "Other facts": FACTS},
    notes=(("Fields of -outfmt", FIELDS),),
)


def run(arguments: Sequence[str]) -> None:
    extract(PROGRAM.name, read_command_line(PROGRAM, arguments))


def extract(command: str, given: dict[str, Any]) -> None:
    """Do what these flags of blastdbcmd ask. Entries that are missing make it fail, after it has written the rest."""
    complaints: list[str] = []

    def complain(message: str) -> None:
        if complaints:
            print_diagnostic(complaints.pop())
        complaints.append(f"Error: [{command}] {message}")

    output = given.get("out", "-")
    protect_inputs(output, map(given.get, ("entry_batch", "ipg_batch", "taxidlist")), [given.get("db", "nr")])
    try:
        write_output(output, _pieces(given, warner(command), complain))
    except OptionError as error:
        complain(str(error))
    if complaints:
        raise Failure(1, complaints[0])


def _pieces(given: dict[str, Any], warn: Warn, complain: Warn) -> Iterable[bytes]:
    if given.keys().isdisjoint(_JOBS):
        raise UsageError("Must specify query type: one of -entry, -entry_batch, -taxids, -info or -list")
    if "show_blastdb_search_path" in given:
        return [encode_text(shown_search_path() + "\n")]
    if "list" in given:
        return map(encode_text, _listing(given, warn))
    database = open_stored(given.get("db", "nr"), given.get("dbtype"), find_release(), warn)
    if given.keys().isdisjoint(_SELECTIONS):
        with reading(database.parts[0].name):
            return [encode_text(_facts(database, given))]
    writer = EntryWriter(database.volumes, Layout(**{flag: given[flag] for flag in Layout._fields if flag in given}))
    return writer.pieces(_requests(database, given, warn, complain))


def _listing(given: dict[str, Any], warn: Warn) -> Iterator[str]:
    from cyblast.api.extraction.listing import Listing

    molecules = [given["dbtype"]] if given.get("dbtype") else list(MOLECULES.values())
    options = given.get("list_outfmt", "%f %p"), "recursive" in given, "remove_redundant_dbs" in given
    return Listing(molecules, find_release(), warn, *options).lines(given["list"])


def _facts(database: BlastDatabase, given: dict[str, Any]) -> str:
    if "info" in given:
        return facts.info(database, exact="exact_length" in given)
    if "metadata" in given:
        return facts.metadata(database, given.get("metadata_output_prefix", ""))
    outfmt = given.get("outfmt", "%f")
    return "".join(facts.taxon_lines(database, facts.TAXON_FIELDS if outfmt == "%f" else outfmt))


def _requests(database: BlastDatabase, given: dict[str, Any], warn: Warn, complain: Warn) -> Iterator[Request]:
    requests = Requests(database, complain, target_only="target_only" in given)
    start, stop = parse_range(given["range"]) if "range" in given else (None, None)
    cut = Cut(start, stop, given.get("strand", False))
    if "mask_sequence_with" in given:
        cut = cut._replace(mask=stored_algorithm(given["mask_sequence_with"], database.volumes.mask_algorithms()))
    if given.get("entry") == "all":
        return requests.everything(cut)
    if "entry" in given:
        return requests.named(_split_ids(given["entry"], database), cut)
    if "ipg" in given:
        return requests.ipg(given["ipg"], cut)
    if "entry_batch" in given or "ipg_batch" in given:
        lines = read_text_lines(given["entry_batch" if "entry_batch" in given else "ipg_batch"])
        return requests.batch(lines, cut, duplicates="get_dups" in given, of_ipgs="ipg_batch" in given)
    expands = database.release.expands_taxids and "no_taxid_expansion" not in given
    restriction = Restriction("taxid", False, given.get("taxids") or given["taxidlist"], expands)
    return requests.listed(read_restriction(restriction, warn), cut)


def _split_ids(text: str, database: BlastDatabase) -> list[str]:
    """At commas, unless the whole is an id."""
    return [text] if "," in text and database.find(text) else re.findall(r"[^,\s]+", text)
