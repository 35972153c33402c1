#!/usr/bin/env python3
"""Run real pipelines with NCBI BLAST+ and through `cyblast link`, and compare their results and wall times.

    apt-get install --no-install-recommends ncbi-blast+ kleborate kleborate-examples kaptive kaptive-data \\
        kaptive-example python3-pyani prokka proteinortho
    tools/pipelines.py                        all five
    tools/pipelines.py --keep DIR prokka      one, and keep its files and logs

The inputs are the examples of those packages. Exits with 1 if a pipeline fails or its results differ.
"""

import argparse
import lzma
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

import ncbi

GENOMES = Path("/usr/share/doc/kleborate/examples/data")
KAPTIVE_LOCI = "/usr/share/kaptive/reference_database/Klebsiella_o_locus_primary_reference.gbk"
KAPTIVE_ASSEMBLY = "/usr/share/doc/kaptive/examples/fragmented_assembly.fasta.gz"
PROKKA_PROTEINS = "/usr/share/prokka/db/genus/Escherichia"
PROTEOMES = "/usr/share/doc/proteinortho/examples"
PROGRAMS = ("blastn", "blastp", "blastx", "tblastn", "makeblastdb")
NO_NETWORK = ["unshare", "--net", "--map-root-user"]
ROW = "{:14} {:>9} {:>10} {:>9} {:>6}  {}"


class Pipeline(NamedTuple):
    script: str  # runs in a folder that holds only the genomes
    results: tuple[str, ...]  # patterns of the files to compare
    finding: str  # a pattern that the results hold only if the searches found what they should
    genomes: tuple[str, ...] = ()
    bases: int | None = None  # how much of the beginning of each genome is taken
    order: Callable[[list[str]], list[str]] = list  # sorted, where parallel jobs decide the order of lines


PIPELINES = {
    "kleborate": Pipeline(
        "kleborate --resistance -a Klebs_HS11286.fna -o results.tsv",
        ("results.tsv",),
        "ST11.*KPC-2",
        ("Klebs_HS11286",),
    ),
    "kaptive": Pipeline(
        f"cp {KAPTIVE_ASSEMBLY} . && kaptive.py -a *.gz -k {KAPTIVE_LOCI} -o results --threads 1",
        ("results_table.txt", "results.json", "results_*.fasta"),
        r"fragmented_assembly\tO",
    ),
    "pyani": Pipeline(
        "average_nucleotide_identity.py -i . -o results -m ANIb --workers 1 --nocompress",
        ("results/ANIb_*.tab", "results/blastn_output/*.blast_tab"),
        r"\t0\.99\d+",
        ("Klebs_HS11286", "NTUH-K2044"),
        bases=500_000,
    ),
    # Debian leaves out Prokka's Swiss-Prot proteins, so those of Escherichia take their place.
    "prokka": Pipeline(
        f"mkdir -p db/kingdom/Bacteria && cp {PROKKA_PROTEINS} db/kingdom/Bacteria/sprot && "
        "makeblastdb -hash_index -dbtype prot -in db/kingdom/Bacteria/sprot -logfile /dev/null && "
        'prokka --dbdir "$PWD/db" --cpus 1 --norrna --notrna --outdir results --prefix genome NTUH-K2044.fna',
        ("results/genome.gff", "results/genome.tsv", "results/genome.faa"),
        "similar to AA sequence",
        ("NTUH-K2044",),
        bases=300_000,
    ),
    "proteinortho": Pipeline(
        f"cp {PROTEOMES}/[CELM].faa . && proteinortho -p=blastp+ -cpus=1 -project=results *.faa",
        ("results.proteinortho.tsv", "results.blast-graph"),
        r"(?m)^4\t\d+\t",
        order=sorted,
    ),
}


class Run(NamedTuple):
    seconds: float
    calls: int  # of BLAST's programs
    results: dict[str, list[str]]


class PipelineError(Exception):
    pass


def write_genome(name: str, bases: int | None, folder: Path) -> None:
    text = lzma.decompress((GENOMES / f"{name}.fna.xz").read_bytes()).decode()
    if bases:
        letters = "".join(text.split("\n>")[0].splitlines()[1:])
        text = f">{name}\n{letters[:bases]}\n"
    (folder / f"{name}.fna").write_text(text)


def write_counters(programs: Path, folder: Path, tally: Path) -> None:
    """Commands that note each call and pass it on. They prove that a pipeline takes its BLAST from PATH."""
    folder.mkdir()
    tally.touch()
    for name in PROGRAMS:
        note, program = shlex.quote(str(tally)), shlex.quote(str(programs / name))
        (folder / name).write_text(f'#!/bin/sh\necho {name} "$@" >> {note}\nexec {program} "$@"\n')
        (folder / name).chmod(0o755)


def run_pipeline(pipeline: Pipeline, programs: Path, home: Path, release: str) -> Run:
    """With the BLAST in the folder `programs`. All that it writes goes under `home`."""
    work, counters, tally, log = (home / name for name in ("work", "bin", "calls.txt", "log.txt"))
    work.mkdir(parents=True)
    for name in pipeline.genomes:
        write_genome(name, pipeline.bases, work)
    write_counters(programs, counters, tally)
    path = f"{counters}:{programs}:/usr/bin:/bin"
    environment = {**ncbi.OFFLINE_SETTINGS, "PATH": path, "HOME": str(home), "CYBLAST_RELEASE": release}
    command = [*isolation(), "sh", "-c", pipeline.script]
    started = time.perf_counter()
    with log.open("w") as stream:
        code = subprocess.call(command, cwd=work, env=environment, stdout=stream, stderr=stream)
    seconds = time.perf_counter() - started
    if code:
        raise PipelineError(f"failed with {home.name}: " + "\n".join(log.read_text().splitlines()[-5:]))
    if not (calls := len(tally.read_text().splitlines())):
        raise PipelineError(f"never called {home.name}")
    return Run(seconds, calls, read_results(pipeline, work))


def isolation() -> list[str]:
    """Where the system allows it, pipelines run without a network."""
    is_allowed = shutil.which("unshare") and not subprocess.run([*NO_NETWORK, "true"], capture_output=True).returncode
    return NO_NETWORK if is_allowed else []


def read_results(pipeline: Pipeline, work: Path) -> dict[str, list[str]]:
    if missing := [pattern for pattern in pipeline.results if not any(work.glob(pattern))]:
        raise PipelineError(f"wrote no {', '.join(missing)} with {work.parent.name}")
    paths = (path for pattern in pipeline.results for path in work.glob(pattern))
    texts = {str(path.relative_to(work)): path.read_text().replace(str(work), ".") for path in paths}
    if not any(re.search(pipeline.finding, text) for text in texts.values()):
        raise PipelineError(f"did not find {pipeline.finding} with {work.parent.name}")
    return {name: pipeline.order(text.splitlines()) for name, text in texts.items()}


def differing(ours: Run, theirs: Run) -> list[str]:
    return sorted(name for name in ours.results | theirs.results if ours.results.get(name) != theirs.results.get(name))


def compare(name: str, links: Path, folder: Path, release: str) -> bool:
    """Print a pipeline's row, and tell whether its results are the same."""
    installed = Path(str(shutil.which("blastp"))).parent
    try:
        theirs = run_pipeline(PIPELINES[name], installed, folder / "BLAST+", release)
        ours = run_pipeline(PIPELINES[name], links, folder / "cyblast", release)
    except PipelineError as error:
        print(f"{name:14} {error}", flush=True)
        return False
    files = differing(ours, theirs)
    verdict = f"DIFFERENT: {', '.join(files)}" if files else f"same ({sum(map(len, ours.results.values()))} lines)"
    times = (f"{theirs.seconds:.1f}", f"{ours.seconds:.1f}", f"{theirs.seconds / ours.seconds:.2f}")
    print(ROW.format(name, *times, ours.calls, verdict), flush=True)
    return not files


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="PIPELINE", help=", ".join(PIPELINES))
    parser.add_argument("--keep", type=Path, metavar="DIR", help="a new folder in which all files are kept")
    options = parser.parse_args()
    if unknown := set(options.names) - PIPELINES.keys():
        parser.error(f"no such pipeline: {', '.join(unknown)}")
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists already")
    if not GENOMES.is_dir() or not shutil.which("cyblast"):
        parser.error("cyblast must be on PATH, and the packages that --help lists installed")
    release = ncbi.installed_release()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(options.keep or scratch).resolve()
        subprocess.run(["cyblast", "link", folder / "links"], stdout=subprocess.DEVNULL, check=True)
        print(ROW.format("pipeline", "BLAST+ s", "cyblast s", "speed-up", "calls", "results"), flush=True)
        agreements = [compare(name, folder / "links", folder / name, release) for name in options.names or PIPELINES]
    return 0 if all(agreements) else 1


if __name__ == "__main__":
    sys.exit(main())
