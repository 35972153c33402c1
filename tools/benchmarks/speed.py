"""CPU time and memory on one thread, beside BLAST+."""

from statistics import geometric_mean
from typing import NamedTuple

from benchmarks.measure import Bench, have_same_output
from benchmarks.profiles import PATTERNS
from benchmarks.table import Table

MEAN_GOAL = 5.0  # of the speed-ups of the main cases
LEAST_GOAL = 3.0


class Case(NamedTuple):
    command: str
    target: float = 1.0  # the least speed-up
    baseline: str = ""  # a case that is run first; the target is then a share of its speed-up


MAIN_CASES = {
    "one-query": Case("blastp -query protein.fa -db sprot -outfmt 6", 4.0),
    "ten-queries": Case("blastp -query proteins10.fa -db sprot -outfmt 6", 3.5),
    "small-database": Case("blastp -query proteins100.fa -db uniprot -outfmt 6", 3.5),
    "psiblast": Case("psiblast -query protein.fa -db sprot -num_iterations 3 -outfmt 6", 3.5),
    "megablast": Case("blastn -query contigs.fa -db genomes -outfmt 6", 2.0),
    "megablast-reads": Case("blastn -query reads20k.fa -db genomes -outfmt 6", 3.0),
    "megablast-rrna": Case("blastn -query rrna50.fa -db rrna -outfmt 6", 2.5),
    "blastn": Case("blastn -task blastn -query genes500.fa -db genomes -outfmt 6", 4.0),
    "dc-megablast": Case("blastn -task dc-megablast -query genes500.fa -db genomes -outfmt 6", 2.5),
    "blastn-short": Case("blastn -task blastn-short -query primers.fa -db genomes -evalue 10 -outfmt 6", 2.0),
    "blastx": Case("blastx -query region.fa -db uniprot -outfmt 6", 2.5),
    "tblastn": Case("tblastn -query proteins10.fa -db genomes -outfmt 6", 3.0),
    "tblastx": Case("tblastx -query region.fa -subject relative.fa -outfmt 6", 3.0),
}
CASES = {
    **MAIN_CASES,
    "pairwise": Case("blastp -query proteins100.fa -db uniprot -outfmt 0", 0.8, "small-database"),
    "xml": Case("blastp -query proteins100.fa -db uniprot -outfmt 5", 0.8, "small-database"),
    "tblastx-genomes": Case("tblastx -query genome300k.fa -subject relative.fa -outfmt 6", 10.0),
    "blastdbcmd": Case("blastdbcmd -db sprot -entry all"),
    "rpsblast": Case("rpsblast -query proteins100.fa -db profiles -outfmt 6", 2.0),
    "rpstblastn": Case("rpstblastn -query genes500.fa -db profiles -outfmt 6", 2.0),
    **{
        f"phiblast-{number}": Case(f"psiblast -query protein.fa -db uniprot -phi_pattern {number}.pattern -outfmt 6", 0)
        for number in range(1, len(PATTERNS) + 1)
    },
}


def run(bench: Bench, names: list[str]) -> bool:
    with_baselines = (name for chosen in names for name in (CASES[chosen].baseline, chosen) if name)
    return run_cases(bench, {name: CASES[name] for name in with_baselines})


def run_cases(bench: Bench, cases: dict[str, Case]) -> bool:
    table = Table(
        "Case", "BLAST+, s>", "cyblast, s>", "Speed-up>", "Target>", "BLAST+, MiB>", "cyblast, MiB>", "Output"
    )
    speed_ups = {"": 1.0}
    for name, case in cases.items():
        theirs, ours = bench.beside_blast(case.command)
        speed_ups[name], target = theirs.cpu / ours.cpu, case.target * speed_ups[case.baseline]
        table.row(
            f"`{name}`",
            *(f"{theirs.cpu:.2f}", f"{ours.cpu:.2f}", f"{speed_ups[name]:.1f}"),
            table.target(f"{target:.1f}", speed_ups[name] >= target),
            f"{theirs.peak:.0f}",
            table.target(f"{ours.peak:.0f}", ours.peak <= theirs.peak),
            table.output(have_same_output(theirs, ours)),
        )
    if cases.keys() >= MAIN_CASES.keys():
        main = [speed_ups[name] for name in MAIN_CASES]
        for title, figure, goal in (
            ("Geometric mean", geometric_mean(main), MEAN_GOAL),
            ("Least", min(main), LEAST_GOAL),
        ):
            verdict = table.target(f"{goal:.1f}", figure >= goal)
            table.row(f"{title} of the {len(main)} main cases", "", "", f"{figure:.1f}", verdict, "", "", "")
    return table.is_met
