#!/usr/bin/env python3
"""Run cyblast and NCBI BLAST+ on random inputs with random flags, and report where they differ.

    tools/random_comparison.py --draws 300                        seeds 1 to 300, the programs in turn
    tools/random_comparison.py --program blastn --seed 17 --draws 1 --shrink

A draw depends only on its program, its seed and the real sequences. Each difference leaves a folder with the inputs,
both outputs, and a script that repeats it. Exits with 1 if a difference is not one of the deliberate ones.
"""

import argparse
import difflib
import os
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Callable, Iterator
from operator import itemgetter
from pathlib import Path
from typing import NamedTuple

import ncbi
import random_profiles
from cyblast.core.backend import available_backends
from random_cases import MASK_FLAGS, PROGRAMS, ROOT, Case, draw_case
from random_sequences import PROTEIN, real_sequences, write_fasta

PROGRAMS |= random_profiles.PROGRAMS

IDENTICAL, REFUSED, DIFFERENT = "identical", "refused by both", "DIFFERENT"
# Seconds for one command, since a few mixes of flags would take minutes. A sanitized build needs more.
CPU_LIMIT = int(os.environ.get("CYBLAST_DRAW_SECONDS", "5"))
EVALUE, SCORE = 10, 12  # columns: every report begins with the standard fields and the raw score
LINES_SHOWN, LINE_WIDTH = 3, 120

# Warnings that only one of the programs gives, or that each words in its own way.
UNSHARED_WARNINGS = ("Number of threads was reduced", "Taxonomy name")


class Run(NamedTuple):
    code: int  # negative after a signal
    report: list[str]
    messages: list[str]

    @property
    def lines(self) -> list[str]:
        """All that must agree."""
        warnings = [line for line in self.messages if not any(text in line for text in UNSHARED_WARNINGS)]
        return [f"exit code {self.code}", *warnings, *self.report]


class Outcome(NamedTuple):
    case: Case
    theirs: Run
    ours: Run

    def they_said(self, text: str) -> bool:
        return any(text in line for line in self.theirs.messages)


def forgets_diagonals(outcome: Outcome) -> bool:
    """Whether a lone word of a template can start an alignment, in a large batch, and only paths differ."""
    case, theirs, ours = outcome
    flags = case.flags
    has_window = flags.get("-window_size", "40" if flags.get("-task") == "dc-megablast" else "0") != "0"
    has_template = "-template_type" in flags or flags.get("-task") == "dc-megablast"
    is_large = sum(2 * (len(letters) + 1) for _, letters in case.files["queries"]) > 8000
    their_hits, our_hits = ([fields_of(line)[: SCORE + 1] for line in run.lines] for run in (theirs, ours))
    return has_template and not has_window and is_large and their_hits == our_hits


def orders_tied_sets(outcome: Outcome) -> bool:
    """Whether linked sets differ only in the order of lines that have one printed E-value but different scores."""
    _, theirs, ours = outcome

    def agree(*columns: int) -> bool:
        one, other = ([itemgetter(*columns)(fields_of(line)) for line in run.report] for run in (theirs, ours))
        return one == other

    flags = outcome.case.flags
    is_translated = outcome.case.program in ("blastx", "tblastn", "tblastx")
    is_linked = flags.get("-sum_stats", "true" if is_translated else "false") == "true"
    return is_linked and sorted(theirs.lines) == sorted(ours.lines) and agree(0, 1, EVALUE) and not agree(SCORE)


def shortens_frames(outcome: Outcome) -> bool:
    """Whether tblastn's extensions end early, and the reports differ only in E-values, which BLAST+ has lower."""
    case, theirs, ours = outcome
    ends_early = "-xdrop_gap_final" in case.flags or case.flags.get("-matrix") == "IDENTITY"
    if case.program != "tblastn" or not ends_early or case.flags.get("-comp_based_stats") not in ("0", "F", "f"):
        return False
    if theirs.code != ours.code or theirs.report == ours.report or len(theirs.report) != len(ours.report):
        return False
    pairs = zip(map(fields_of, theirs.report), map(fields_of, ours.report), strict=True)
    return all(
        a[:EVALUE] == b[:EVALUE] and a[SCORE] == b[SCORE] and float(a[EVALUE]) <= float(b[EVALUE]) for a, b in pairs
    )


def fields_of(line: str) -> list[str]:
    return re.split("[\t@]", line)


def ends_in_hard_mask(outcome: Outcome) -> bool:
    """Whether a protein subject does, or a frame of a translated one."""
    case, theirs, ours = outcome
    if theirs.code or ours.code:
        return False
    is_protein = PROGRAMS[case.program].subject == PROTEIN
    ends = "".join(letters[-1:] if is_protein else letters[:3] + letters[-3:] for _, letters in case.files["subjects"])
    return "-db_hard_mask" in case.flags and case.program != "blastn" and ends != ends.upper()


# The deliberate differences of docs/compatibility.md that a draw can meet.
EXPLANATIONS: dict[str, Callable[[Outcome], bool]] = {
    "BLAST+ takes too long": lambda outcome: outcome.theirs.code == -signal.SIGXCPU,
    "BLAST+ fails in its traceback": lambda outcome: outcome.they_said("Traceback failed") and not outcome.ours.code,
    "BLAST+'s blastx lacks the IDENTITY matrix": lambda outcome: (
        outcome.they_said("IDENTITY is not a supported matrix") and not outcome.ours.code
    ),
    "BLAST+'s psiblast stops at a query that it cannot search": lambda outcome: (
        outcome.they_said("engine error: Could not calculate") and not outcome.ours.code
    ),
    "BLAST+ has another exit code for missing profiles": lambda outcome: (
        outcome.they_said("Cannot retrieve path to RPS database") and outcome.ours.code == 2
    ),
    "BLAST+ takes a partial translation for the frame": shortens_frames,
    "BLAST+ forgets a diagonal": forgets_diagonals,
    "BLAST+ searches a hard mask at the end of a protein or frame": ends_in_hard_mask,
    "rounding orders linked sets of equal total score": orders_tied_sets,
    "BLAST+ crashes": lambda outcome: outcome.theirs.code < 0 <= outcome.ours.code,
    "BLAST+ crashes, and cyblast's Smith-Waterman takes too long": lambda outcome: (
        outcome.theirs.code < 0 and outcome.ours.code == -signal.SIGXCPU and "-use_sw_tback" in outcome.case.flags
    ),
}


def verdict(outcome: Outcome) -> str:
    _, theirs, ours = outcome
    if theirs.code > 0 and ours.code == theirs.code:
        return REFUSED
    if theirs.code == 0 and theirs.lines == ours.lines:
        return IDENTICAL
    return next((reason for reason, applies in EXPLANATIONS.items() if applies(outcome)), DIFFERENT)


def preparations(case: Case) -> Iterator[list[str]]:
    """The commands that make the databases."""
    if case.program in random_profiles.PROGRAMS:
        yield from random_profiles.preparations(case)
        return
    dbtype = PROGRAMS[case.program].subject.dbtype
    for flag in ("-db", "-filtering_db"):
        if name := case.flags.get(flag):
            source = ["-in", f"{name}.fa"]
            command = ["makeblastdb", *source, "-dbtype", dbtype, "-out", name, *case.database_flags]
            if flag == "-db" and case.flags.keys() & MASK_FLAGS:
                parsing = [word for word in case.database_flags if word == "-parse_seqids"]
                description = ["-masking_algorithm", "repeat", "-masking_options", "lower case"]
                yield ["convert2blastmask", *source, *parsing, *description, "-out", "masks.asn"]
                command += ["-mask_data", "masks.asn", "-mask_id", "lower"]
            yield command


def searches(case: Case, release: str) -> dict[str, list[str]]:
    """The commands of BLAST+ and cyblast, by the name of their output."""
    program = "psiblast" if case.program == "phiblast" else case.program
    command = [program, *(word for pair in case.flags.items() for word in pair if word is not None)]
    settings = [f"CYBLAST_RELEASE={release}", f"CYBLAST_SIMD={case.backend}"]
    ours = ["env", *settings, "cyblast", *command, "-num_threads", str(case.threads)]
    return {"theirs": ncbi.installed(command), "ours": ours}


def limit_resources() -> None:
    resource.setrlimit(resource.RLIMIT_CPU, (CPU_LIMIT, CPU_LIMIT + 1))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


def run(command: list[str], folder: Path) -> Run:
    done = subprocess.run(command, cwd=folder, env=ncbi.OFFLINE, capture_output=True, preexec_fn=limit_resources)
    report = done.stdout
    for table in sorted(folder.glob("table.*")):  # psiblast's PSSMs
        report += table.read_bytes()
        table.unlink()
    return Run(done.returncode, *(text.decode(errors="replace").splitlines() for text in (report, done.stderr)))


def write_inputs(case: Case, folder: Path) -> None:
    for stem, records in case.files.items():
        write_fasta(folder / f"{stem}.fa", records)


def compare(case: Case, release: str) -> Outcome:
    with tempfile.TemporaryDirectory() as name:
        write_inputs(case, Path(name))
        for command in preparations(case):
            run(command, Path(name))  # if it fails, as without any letters, both programs must miss the database
        return Outcome(case, *(run(command, Path(name)) for command in searches(case, release).values()))


def simpler_cases(case: Case) -> Iterator[Case]:
    """The case without some of its sequences, or without one flag."""
    for stem, records in case.files.items():
        size = len(records)
        while size := size // 2:
            for start in range(0, len(records), size):
                yield case._replace(files={**case.files, stem: records[:start] + records[start + size :]})
    for dropped in sorted(case.flags.keys() - {"-query", "-db", "-subject", "-outfmt", "-phi_pattern"}):
        yield case._replace(flags={flag: value for flag, value in case.flags.items() if flag != dropped})


def shrink(outcome: Outcome, release: str) -> Outcome:
    for case in simpler_cases(outcome.case):
        simpler = compare(case, release)
        if verdict(simpler) == DIFFERENT and simpler.theirs.code == outcome.theirs.code:
            return shrink(simpler, release)
    return outcome


def report(outcome: Outcome, release: str, folder: Path) -> None:
    """Keep all that is needed to repeat a difference, and print its beginning."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    case, theirs, ours = outcome
    write_inputs(case, folder)
    commands = searches(case, release)
    script = [
        '#!/bin/sh\ncd "$(dirname "$0")"',
        *(f"export {name}={value}" for name, value in ncbi.OFFLINE_SETTINGS.items()),
        *(f"{shlex.join(command)} > /dev/null" for command in preparations(case)),
        *(f"{shlex.join(command)} > {name}.txt" for name, command in commands.items()),
        "diff theirs.txt ours.txt",
    ]
    for name, lines in {"repeat.sh": script, "theirs.txt": theirs.report, "ours.txt": ours.report}.items():
        (folder / name).write_text("".join(f"{line}\n" for line in lines))
    print(f"{DIFFERENT}: sh {folder / 'repeat.sh'}\n  {shlex.join(commands['ours'])}")
    changes = list(difflib.unified_diff(theirs.lines, ours.lines, n=0))[2:]
    for sign, name in (("-", "BLAST+"), ("+", "cyblast")):
        lines = [line[1:LINE_WIDTH] for line in changes if line.startswith(sign)]
        print(f"  {len(lines)} lines only from {name}", *lines[:LINES_SHOWN], sep="\n    ", flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--program", choices=PROGRAMS, help="default: all in turn")
    parser.add_argument("--seed", type=int, default=1, help="that of the first draw; the others count up from it")
    parser.add_argument("--draws", type=int, default=100)
    parser.add_argument("--sequences", type=Path, default=ROOT / "examples", help="a folder of real FASTA files")
    parser.add_argument("--keep", type=Path, default=ROOT / "build/differences", help="where differences are kept")
    parser.add_argument("--shrink", action="store_true", help="drop sequences and flags while a difference lasts")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    release = ncbi.installed_release()
    names = [arguments.program] if arguments.program else list(PROGRAMS)
    real = {name: real_sequences(arguments.sequences, PROGRAMS[name].ancestry) for name in names}
    verdicts: Counter[tuple[str, str]] = Counter()
    identical_lines = 0
    for seed in range(arguments.seed, arguments.seed + arguments.draws):
        name = names[seed % len(names)]
        case = random_profiles.completed(draw_case(name, seed, real[name], list(available_backends())), seed)
        outcome = compare(case, release)
        found = verdict(outcome)
        verdicts[name, found] += 1
        identical_lines += len(outcome.ours.report) if found == IDENTICAL else 0
        if found == DIFFERENT:
            outcome = shrink(outcome, release) if arguments.shrink else outcome
            report(outcome, release, arguments.keep / f"{name}-{seed}")
    for (name, found), count in sorted(verdicts.items()):
        print(f"{count:6} {name}: {found}")
    print(f"{identical_lines:6} lines in the identical reports")
    sys.exit(any(found == DIFFERENT for _, found in verdicts))


if __name__ == "__main__":
    main()
