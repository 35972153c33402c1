"""fastacmd: the legacy form of blastdbcmd."""

import re
from collections.abc import Sequence
from typing import Any

from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.apps.blastdbcmd import extract
from cyblast.apps.command_line import read_legacy_command_line
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import Flag, Program
from cyblast.apps.legacy import meanings
from cyblast.apps.values import BOOLEAN, FILE, TEXT, Kind, bounded, one_of

_KINDS = {"G": None, "T": PROTEIN, "F": NUCLEOTIDE}
_DUMPS = {"0": None, "1": "%f", "2": "%g", "3": "%a"}
_TAXONOMY = "NCBI Taxonomy id: %T; Common name: %L; Scientific name: %S"


def _range(text: str) -> str | None:
    """In blastdbcmd's syntax. A 0 stands for that end of the sequence."""
    match = re.fullmatch(r" *([0-9]{1,30}) *[ ,;] *([0-9]{1,30}) *", text)
    if not match:
        raise ValueError("a range written as start,stop")
    start, stop = map(int, match.groups())
    return f"{start or 1}-{stop or ''}" if start or stop else None


FLAGS = (
    Flag("d", TEXT, "The database. Default: nr.", means="db"),
    Flag(
        "p",
        one_of(_KINDS | {letter.lower(): kind for letter, kind in _KINDS.items()})._replace(label="G|T|F"),
        "Its kind: T proteins, F nucleotides. Default: G, which tries proteins first.",
        means="dbtype",
    ),
    Flag("s", TEXT, "Identifiers, with commas or blanks between them.", ("i", "P"), means="entry"),
    Flag("i", FILE, "A file with an identifier on each line.", ("P",), means="entry_batch"),
    Flag("P", bounded(0), "The number of a group of identical proteins.", means="ipg"),
    Flag("D", one_of(_DUMPS), "Print the whole database: 1 as FASTA, 2 its GIs, 3 its accessions. Default: 0."),
    Flag("I", BOOLEAN, "Print the title, size, date and volumes. Default: F.", means="info"),
    Flag("T", BOOLEAN, "Print the taxid and names of each entry. Default: F."),
    Flag("a", BOOLEAN, "With -i, give every entry of an identifier. Default: F.", means="get_dups"),
    Flag("t", BOOLEAN, "Show only the header that was asked for. Default: F.", means="target_only"),
    Flag("L", Kind("start,stop", _range), "The part to show, counted from 1; 0 is that end.", means="range"),
    Flag("S", one_of({"1": False, "2": True}), "The strand: 1 plus, 2 minus. Default: 1.", means="strand"),
    Flag("o", FILE, "Where the text goes. Default: stdout.", means="out"),
    Flag("l", bounded(1), "The letters on a line. Default: 80.", means="line_length"),
    Flag("c", BOOLEAN, "Part the headers of one entry by byte 1. Default: F.", means="ctrl_a"),
)
PROGRAM = Program("fastacmd", "The legacy BLAST database client, version", {"Flags": FLAGS})


def run(arguments: Sequence[str]) -> None:
    extract(PROGRAM.name, translate(read_legacy_command_line(PROGRAM, arguments)))


def translate(typed: dict[str, Any]) -> dict[str, Any]:
    """To the flags of blastdbcmd."""
    in_force = {letter: value for letter, value in typed.items() if value is not None and value is not False}
    given = meanings(PROGRAM, in_force)
    if len(in_force.keys() & {"s", "i", "P", "D", "I"}) != 1:
        raise UsageError("exactly one of -s, -i, -P, -D and -I is needed")
    if "D" in in_force:
        given |= {"entry": "all", "outfmt": in_force["D"]}
    if "T" in in_force:
        given["outfmt"] = _TAXONOMY
    for flag, stream in (("out", "stdout"), ("entry_batch", "stdin")):
        if given.get(flag) == stream:
            given[flag] = "-"
    return given
