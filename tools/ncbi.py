"""Running NCBI's BLAST+, which the developer tools compare cyblast with."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

# Otherwise BLAST+ reports its use to NCBI, and may fetch sequences from there.
OFFLINE_SETTINGS = {"BLAST_USAGE_REPORT": "false", "NCBI_CONFIG__BLAST__DATA_LOADERS": "none"}
OFFLINE = {**os.environ, **OFFLINE_SETTINGS}


def installed_release() -> str:
    """The release of the BLAST+ on PATH, such as "2.12"."""
    if not shutil.which("blastp"):
        sys.exit("BLAST+ is not on PATH; on Debian and Ubuntu it is the package ncbi-blast+")
    text = subprocess.run(["blastp", "-version"], env=OFFLINE, capture_output=True, text=True, check=True).stdout
    match = re.match(r"blastp: (\d+\.\d+)", text)
    if not match or "cyblast" in text:
        sys.exit(f"The blastp on PATH is not NCBI's: {text}")
    return match[1]


def installed(command: list[str]) -> list[str]:
    """Debian installs rpsblast as rpsblast+."""
    return [f"{command[0]}+", *command[1:]] if shutil.which(f"{command[0]}+") else command


def make_database(fasta: Path, name: Path, kind: str, *flags: str) -> None:
    """`kind` is "prot" or "nucl"."""
    command = ["makeblastdb", "-dbtype", kind, "-in", str(fasta), "-out", str(name), *flags]
    subprocess.run(command, env=OFFLINE, stdout=subprocess.DEVNULL, check=True)


def extract_masks(fasta: Path, masks: Path) -> None:
    """Write the lower-case runs of a file in the form that makeblastdb's -mask_data takes."""
    command = ["convert2blastmask", "-in", str(fasta), "-out", str(masks), "-masking_algorithm", "repeat"]
    subprocess.run([*command, "-masking_options", "lower case"], env=OFFLINE, check=True)
