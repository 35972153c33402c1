"""blastdb_aliastool: alias files, and binary lists of GIs and ids."""

from collections.abc import Mapping, Sequence
from typing import Any

from cyblast.api.db.limits import MOST_VOLUMES
from cyblast.api.db.lists import id_list_head
from cyblast.api.db.names import database_names
from cyblast.api.db.paths import reading, search_path
from cyblast.api.db.writer.aliases import make_alias
from cyblast.api.db.writer.database import numbered_names
from cyblast.api.db.writer.entries import Log
from cyblast.api.db.writer.lists import binary_gi_list, binary_id_list
from cyblast.api.db.writer.staging import refuse_replacing
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.inputs.textfile import read_text_lines
from cyblast.api.overwrites import protect_inputs
from cyblast.api.subjects.on_disk import open_stored
from cyblast.apps.command_line import read_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import INFORMATION, Flag, Program
from cyblast.apps.makeblastdb import MOLECULE
from cyblast.apps.streams import print_diagnostic, print_text, warner, write_output
from cyblast.apps.values import FILE, TEXT, Kind, bounded

_SOURCES = ("db", "dblist", "dblist_file", "num_volumes")
_LISTS = ("gilist", "seqidlist", "taxidlist")
_MODES = (*_SOURCES, "gi_file_in", "seqid_file_in", "seqid_file_info")
_JOINING = ("out", "dbtype", "title")


def _one_of(group: Sequence[str], name: str, kind: Kind, text: str, requires: tuple[str, ...] = ()) -> Flag:
    return Flag(name, kind, text, tuple(other for other in group if other != name), requires)


ALIASES = (
    _one_of(_MODES, "db", TEXT, "The database of which a list selects a part.", ("out",)),
    _one_of(_MODES, "dblist", TEXT, "Databases to join, with blanks between them.", _JOINING),
    _one_of(_MODES, "dblist_file", FILE, "A file that names one database to join on each line.", _JOINING),
    _one_of(
        _MODES,
        "num_volumes",
        bounded(1, MOST_VOLUMES),
        "Join so many volumes: the name of -out with .00, .01 and on.",
        _JOINING,
    ),
    _one_of(_LISTS, "gilist", FILE, "Keep only these GIs. A text list gets a binary copy beside the alias.", ("out",)),
    _one_of(_LISTS, "seqidlist", FILE, "Keep only these ids.", ("out",)),
    _one_of(_LISTS, "taxidlist", FILE, "Keep only these taxids.", ("out",)),
    Flag("out", TEXT, "The name of the alias.", _MODES[len(_SOURCES) :]),
    Flag("dbtype", MOLECULE, "What the databases hold: prot (the default) or nucl.", requires=("out",)),
    Flag("title", TEXT, "The title of the alias. Default: 'DATABASE limited by LIST'.", requires=("out",)),
)
GI_LISTS = (
    _one_of(_MODES, "gi_file_in", FILE, "A list of GIs to make binary."),
    Flag("gi_file_out", FILE, "The binary list. Default: the input's name with .bgl.", requires=("gi_file_in",)),
)
ID_LISTS = (
    _one_of(_MODES, "seqid_file_in", FILE, "A list of ids to make binary."),
    Flag("seqid_file_out", FILE, "The binary list. Default: the input's name with .bsl.", requires=("seqid_file_in",)),
    Flag("seqid_title", TEXT, "The title of the list. Default: the input's name.", requires=("seqid_file_in",)),
    Flag("seqid_db", TEXT, "The database that the list is meant for.", requires=("seqid_file_in",)),
    Flag("seqid_dbtype", MOLECULE, "What that database holds. Default: prot.", requires=("seqid_db",)),
    _one_of(_MODES, "seqid_file_info", FILE, "Describe this binary list of ids."),
)
PROGRAM = Program(
    "blastdb_aliastool",
    "Application to create BLAST database aliases, version",
    {"Information": INFORMATION, "Alias files": ALIASES, "Lists of GIs": GI_LISTS, "Lists of ids": ID_LISTS},
    refused=("vdblist", "vdblist_file", "oid_masks", "process_as_tis"),
)


def run(arguments: Sequence[str]) -> None:
    perform(read_command_line(PROGRAM, arguments), warner(PROGRAM.name), print_diagnostic)


def perform(given: Mapping[str, Any], warn: Warn, log: Log) -> None:
    """Do what these values of blastdb_aliastool's flags ask for."""
    if source := given.get("gi_file_in"):
        log(f"Converted {_convert_gis(source, given.get('gi_file_out', f'{source}.bgl'))} GIs into binary GI file")
    elif source := given.get("seqid_file_in"):
        _convert_ids(source, given, warn)
    elif source := given.get("seqid_file_info"):
        print_text(_id_list_info(source))
    elif any(flag in given for flag in _SOURCES):
        _make_alias(given, warn, log)
    else:
        raise UsageError(f"one of {', '.join(f'-{flag}' for flag in _MODES)} is needed")


def _make_alias(given: Mapping[str, Any], warn: Warn, log: Log) -> None:
    name, molecule = given["out"], given.get("dbtype", PROTEIN)
    lists = {flag.upper(): given[flag] for flag in _LISTS if flag in given}
    if "db" in given and not lists:
        raise OptionError("Either gilist, seqidlist or taxidlist must be specified if database name is used")
    title = given["title"] if "title" in given else f"{given['db']} limited by {''.join(lists.values())}"
    refuse_replacing(name, molecule, [given["dblist_file"]] if "dblist_file" in given else [])
    size = make_alias(name, molecule, title, _databases(given), lists, warn, log)
    log(f"Created {molecule.name} BLAST (alias) database {name} with {size.sequences} sequences")


def _databases(given: Mapping[str, Any]) -> list[str]:
    if "num_volumes" in given:
        return numbered_names(given["out"], given["num_volumes"])
    if "dblist_file" in given:
        with reading(given["dblist_file"]):
            return [line.strip('"') for line in read_text_lines(given["dblist_file"]) if line]
    return database_names(given["db" if "db" in given else "dblist"], search_path())


def _convert_gis(source: str, target: str) -> int:
    protect_inputs(target, [source])
    content, count = binary_gi_list(source)
    write_output(target, [content])
    return count


def _convert_ids(source: str, given: Mapping[str, Any], warn: Warn) -> None:
    target, volumes = given.get("seqid_file_out", f"{source}.bsl"), None
    if name := given.get("seqid_db"):
        volumes = open_stored(name, given.get("seqid_dbtype", PROTEIN), find_release(), warn).volumes
    protect_inputs(target, [source], [given.get("seqid_db")])
    write_output(target, [binary_id_list(source, given.get("seqid_title", source), volumes, warn)])


def _id_list_info(path: str) -> str:
    head = id_list_head(path)
    if head is None:
        return "Seqidlist file is not in blast db version 5 format"
    text = f"Num of Ids: {head.ids}\nTitle: {head.title}\nCreate Date: {head.date}\n"
    if head.letters:
        text += f"DB Info: \n\tTotal Vol Length: {head.letters}\n\tDB Create Date: {head.database_date}\n\tDB Vols: "
        text += "".join(f"\n\t\t{volume}" for volume in head.volumes.split())
    return text
