"""The programs that `cyblast` runs. Each is imported only when it is called, for a quick start."""

import gc
from collections.abc import Sequence
from functools import partial
from importlib import import_module

SEARCHES = {
    "blastp": "proteins against proteins",
    "blastn": "nucleotides against nucleotides",
    "blastx": "translated nucleotides against proteins",
    "tblastn": "proteins against translated nucleotides",
    "tblastx": "translated nucleotides against translated nucleotides",
}
# Each of the rest is a module of this package with a function `run(arguments)`.
NCBI_SECTIONS = {
    "searches": SEARCHES,
    "searches with profiles": {
        "psiblast": "proteins in rounds, each with the profile of the last one's hits; also PHI-BLAST",
        "rpsblast": "proteins against a database of profiles",
        "rpstblastn": "translated nucleotides against a database of profiles",
    },
    "databases and archives": {
        "makeblastdb": "make a database of sequences",
        "makeprofiledb": "make a database of profiles",
        "blastdbcmd": "describe a database, or take sequences from it",
        "blastdb_aliastool": "join databases, or name a part of one",
        "blast_formatter": "turn an archive (-outfmt 11) into any report",
    },
    "legacy BLAST": {
        "blastall": "any of the five searches",
        "megablast": "similar nucleotides",
        "bl2seq": "one sequence against another",
        "blastpgp": "as psiblast",
        "formatdb": "as makeblastdb",
        "fastacmd": "as blastdbcmd",
    },
}
SECTIONS = {
    **NCBI_SECTIONS,
    "cyblast's own": {
        "link": "put commands named blastp, makeblastdb and so on in a folder",
        "pssms": "write a file with the PSSM of each protein",
        "calibrate": "estimate the statistics of a scoring system",
    },
}
NCBI_COMMANDS = tuple(name for section in NCBI_SECTIONS.values() for name in section)
COMMANDS = tuple(name for section in SECTIONS.values() for name in section)
NOT_BUILT = (
    *("deltablast", "blastdbcheck", "makembindex", "convert2blastmask"),
    *("dustmasker", "segmasker", "windowmasker"),
)


def run_command(name: str, arguments: Sequence[str]) -> None:
    if name in SEARCHES:
        run = partial(import_module("cyblast.apps.blastplus").run, name)
    else:
        run = import_module(f"cyblast.apps.{name}").run
    if not gc.isenabled():  # all that the imports have made stays to the end, so no collection need look at it
        gc.freeze()
        gc.enable()
    run(arguments)
