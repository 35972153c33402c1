#!/usr/bin/env python3
"""Rewrite tests/expected/ with the output of NCBI BLAST+ 2.12 for each case in tools/cases/.

A case's file holds its command after "$ ", its warnings after "! ", and then its report. The tests run whatever
files they find there, so that is the only list of cases.
"""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

import ncbi
from cases import blastn, blastp, filters, translated
from cases.common import INPUTS, ROOT

RELEASE = "2.12"
EXPECTED = ROOT / "tests/expected"
CASES = {
    **blastp.CASES,
    **{f"blastn-{name}": command for name, command in blastn.CASES.items()},
    **translated.CASES,
    **filters.CASES,
}
FASTA_DATABASES = {blastp.PROTEINS: "prot", blastn.NUCLEOTIDES: "nucl", blastn.ODD: "nucl", translated.GENES: "nucl"}
MASKED_DATABASES = (
    (blastp.MASKED, blastp.STORED, "prot"),
    (blastn.MASKED, blastn.STORED, "nucl"),
    (translated.MASKED, translated.STORED, "nucl"),
)


def write_inputs(scratch: Path) -> None:
    (ROOT / INPUTS).mkdir(parents=True, exist_ok=True)
    for cases in (blastp, blastn, translated, filters):
        for path, records in cases.derived_inputs().items():
            (ROOT / path).write_text("".join(f">{title}\n{letters}\n" for title, letters in records))
    for fasta, name, kind in MASKED_DATABASES:
        masks = scratch / f"{kind}.masks"
        ncbi.extract_masks(ROOT / fasta, masks)
        flags = ("-blastdb_version", "4", "-title", "masked", "-mask_data", str(masks), "-mask_id", "lower")
        ncbi.make_database(ROOT / fasta, ROOT / name, kind, *flags)
    for fasta, kind in FASTA_DATABASES.items():
        ncbi.make_database(ROOT / fasta, scratch / Path(fasta).stem, kind)


def expected_text(command: str, scratch: Path) -> str:
    """cyblast takes a FASTA file as a database; BLAST+ needs it made into one."""
    words = shlex.split(command)
    arguments = [
        str(scratch / Path(word).stem) if flag.endswith("db") and word in FASTA_DATABASES else word
        for flag, word in zip(["", *words], words, strict=False)
    ]
    run = subprocess.run(arguments, cwd=ROOT, env=ncbi.OFFLINE, capture_output=True, text=True)
    if run.returncode or not run.stdout:
        sys.exit(f"BLAST+ reported nothing for: {command}\n{run.stderr}")
    warnings = "".join(f"! {line}\n" for line in run.stderr.splitlines())
    return f"$ {shlex.join(words)}\n{warnings}{run.stdout}"


def main() -> None:
    if (release := ncbi.installed_release()) != RELEASE:
        sys.exit(f"The tests expect the output of BLAST+ {RELEASE}, but {release} is on PATH")
    with tempfile.TemporaryDirectory() as scratch:
        write_inputs(Path(scratch))
        texts = {name: expected_text(command, Path(scratch)) for name, command in CASES.items()}
    # Only now, so that a case that fails leaves the stored ones as they were.
    for old in EXPECTED.glob("*.txt"):
        old.unlink()
    for name, text in texts.items():
        (EXPECTED / f"{name}.txt").write_text(text)
    print(f"Wrote {len(CASES)} cases to {EXPECTED}")


if __name__ == "__main__":
    main()
