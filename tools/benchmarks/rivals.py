"""DIAMOND and MMseqs2 (Debian's diamond-aligner and mmseqs2) on the work of two cases of `speed`, on one thread.

All report up to 500 subjects with E-values up to 10, from databases that were formatted beforehand. A hit is a pair of
a query and a subject. The others have statistics of their own, so the weakest of BLAST+'s hits say little about them.
"""

import shlex
import shutil
import sys
import tempfile
from pathlib import Path

from benchmarks import speed
from benchmarks.measure import Bench, blast_plus, cyblast, median
from benchmarks.table import Table

STRONG_EVALUE = 1e-3
CASES = {"small-database": ("blastp", "proteins100.fa"), "blastx": ("blastx", "region.fa")}
FORMATTING = (
    "diamond makedb --quiet --in uniprot.fa --db {folder}/diamond",
    "mmseqs createdb -v 0 uniprot.fa {folder}/mmseqs",
)
DIAMOND = "diamond {program} --quiet --threads 1 --query {query} --db {folder}/diamond -e 10 -k 500 --out {folder}/hits"
MMSEQS = "mmseqs easy-search -v 0 --threads 1 {query} {folder}/mmseqs {folder}/hits {folder}/tmp -e 10 --max-seqs 500"
RIVALS = {
    "DIAMOND": DIAMOND,
    "DIAMOND `--ultra-sensitive`": f"{DIAMOND} --ultra-sensitive",
    "MMseqs2": MMSEQS,
    "MMseqs2 `-s 7.5`": f"{MMSEQS} -s 7.5",
}


def run(bench: Bench, names: list[str]) -> bool:
    if missing := [program for program in ("diamond", "mmseqs") if not shutil.which(program)]:
        sys.exit(f"{missing[0]} is not on PATH; Debian's packages are diamond-aligner and mmseqs2")
    table = Table("Case", "Program", "Seconds>", "Hits>", "Share of BLAST+'s>", f"Of those with E <= {STRONG_EVALUE}>")
    with tempfile.TemporaryDirectory() as folder:
        for line in FORMATTING:
            bench.once(shlex.split(line.format(folder=shlex.quote(folder))))
        for name in names:
            compare(bench, name, Path(folder), table)
    return table.is_met


def compare(bench: Bench, name: str, folder: Path, table: Table) -> None:
    (program, query), quoted = CASES[name], shlex.quote(str(folder))
    line = f"{speed.CASES[name].command} -out {quoted}/hits"
    commands = {"BLAST+": blast_plus(line), "cyblast": cyblast(line)}
    for rival, template in RIVALS.items():
        commands[rival] = shlex.split(template.format(program=program, query=query, folder=quoted))
    wanted: list[set[tuple[str, str]]] = []
    for title, command in commands.items():
        cost = median([bench.once(command) for _ in range(bench.repeat)])
        found = hits_in(folder / "hits")
        wanted = wanted or [found, hits_in(folder / "hits", STRONG_EVALUE)]
        shares = (f"{len(found & hits) / len(hits):.1%}" for hits in wanted)
        table.row(f"`{name}`", title, f"{cost.cpu:.2f}", f"{len(found):,}", *shares)
        (folder / "hits").unlink()


def hits_in(report: Path, evalue: float = float("inf")) -> set[tuple[str, str]]:
    rows = (line.split("\t") for line in report.read_text().splitlines())
    return {(accession(row[0]), accession(row[1])) for row in rows if float(row[10]) <= evalue}


def accession(name: str) -> str:
    """Some programs print all of sp|P69905|HBA_HUMAN, and some only its middle."""
    return name.split("|")[1] if "|" in name else name
