#!/usr/bin/env python3
"""Rewrite tests/expected/MODULE/ with the output of NCBI BLAST+ 2.12 for the cases of tools/cases/MODULE.py.

usage: regenerate_expected.py [MODULE...]    (default: all)

A module has `CASES`, a command line for each name. ` && ` joins commands, `$TMP` is an empty folder, and `cat FILE`
shows a file that was written. A FASTA file may stand for a database. A module may also have `derived_inputs()`,
which gives the records of each FASTA file to write first, and `write_inputs(scratch)` for any other file.

A case's file holds its command after "$ ", then each command's warnings after "! " and its output. The tests run
whatever files they find, so that is the only list of cases.
"""

import importlib
import pkgutil
import shlex
import subprocess
import sys
import tempfile
from itertools import pairwise
from pathlib import Path
from types import ModuleType

import cases
import ncbi
from cases.common import ROOT, read_fasta, steps, transcript

RELEASE = "2.12"
EXPECTED = ROOT / "tests/expected"


def write_inputs(module: ModuleType, scratch: Path) -> None:
    for path, records in getattr(module, "derived_inputs", dict)().items():
        (ROOT / path).parent.mkdir(parents=True, exist_ok=True)
        (ROOT / path).write_text("".join(f">{title}\n{letters}\n" for title, letters in records))
    if hasattr(module, "write_inputs"):
        module.write_inputs(scratch)


def make_databases(words: list[str], folder: Path) -> None:
    """cyblast takes a FASTA file as a database. BLAST+ finds one of the same name and title through BLASTDB."""
    for flag, word in pairwise(words):
        is_fasta = flag in ("-db", "-filtering_db") and word.endswith((".fa", ".fna")) and (ROOT / word).is_file()
        if is_fasta and not list(folder.glob(f"{word}.?in")):
            letters = "".join(letters for _, letters in read_fasta(word)).upper()
            kind = "nucl" if sum(map(letters.count, "ACGTN")) > len(letters) / 2 else "prot"
            (folder / word).parent.mkdir(parents=True, exist_ok=True)
            ncbi.make_database(ROOT / word, folder / word, kind, "-title", word)


def expected_text(case: str, databases: Path) -> str:
    text, environment = "", {**ncbi.OFFLINE, "BLASTDB": str(databases)}
    with tempfile.TemporaryDirectory() as scratch:
        for words in steps(case, Path(scratch)):
            make_databases(words, databases)
            run = subprocess.run(ncbi.installed(words), cwd=ROOT, env=environment, capture_output=True, text=True)
            if run.returncode:
                sys.exit(f"BLAST+ failed on: {shlex.join(words)}\n{run.stderr}")
            text += transcript(run.stderr, run.stdout, Path(scratch))
    if not text:
        sys.exit(f"BLAST+ reported nothing for: {case}")
    return f"$ {' && '.join(shlex.join(shlex.split(step)) for step in case.split(' && '))}\n{text}"


def regenerate(name: str, scratch: Path) -> None:
    module = importlib.import_module(f"cases.{name}")
    if not hasattr(module, "CASES"):
        return
    write_inputs(module, scratch)
    texts = {case: expected_text(command, scratch) for case, command in module.CASES.items()}
    # Only now, so that a case that fails leaves the stored ones as they were.
    folder = EXPECTED / name
    folder.mkdir(exist_ok=True)
    for old in folder.glob("*.txt"):
        old.unlink()
    for case, text in texts.items():
        (folder / f"{case}.txt").write_text(text)
    print(f"Wrote {len(texts)} cases to {folder}")


def main() -> None:
    if (release := ncbi.installed_release()) != RELEASE:
        sys.exit(f"The tests expect the output of BLAST+ {RELEASE}, but {release} is on PATH")
    with tempfile.TemporaryDirectory() as scratch:
        for name in sys.argv[1:] or [module.name for module in pkgutil.iter_modules(cases.__path__)]:
            regenerate(name, Path(scratch))


if __name__ == "__main__":
    main()
