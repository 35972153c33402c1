"""The stored searches with patterns and with databases of profiles."""

import re
from functools import partial
from pathlib import Path

import profile_data
from cases.common import INPUTS, ROOT, SCRATCH, Records, command, read_fasta, striped

PROTEINS = "examples/proteins.fa"
QUERY, PIECES = f"{INPUTS}/phi-query.fa", f"{INPUTS}/rps-queries.fa"
STORED = f"{INPUTS}/rps-profiles"  # made by BLAST+ from the PSSMs that have no scores
PATHS = "-outfmt '6 sacc score bitscore evalue qstart qend sstart send btop'"
FEW = "-max_target_seqs 6"
PROFILE_LENGTH = 30
PATTERNS = {
    "sets": "[LIV]-{P}-G-[SD]-{C}",
    "range": "K-x(1,3)-G-x(0,2)-[AV]",
    "wide": "[FH]-x(2,14)-K-x(1,7)-G-x-[GA]",
    "ends": "x(1,3)-K-[ILV]-[KR]-x(2,4)",
}

phiblast = partial(command, "psiblast", query=QUERY, database=PROTEINS)
rpsblast = partial(command, "rpsblast", query=PIECES, database=STORED)
rpstblastn = partial(command, "rpstblastn", query="examples/gene-queries.fa", database=STORED)


def pattern(name: str) -> str:
    return f"-phi_pattern {INPUTS}/phi-{name}.pattern"


def made(kind: str, flags: str = "") -> str:
    making = f"makeprofiledb -in {INPUTS}/rps-{kind}.list -out {SCRATCH}/made {flags}"
    return f"{making} && {rpsblast('-comp_based_stats 0', database=f'{SCRATCH}/made')}"


CASES = {
    **{f"pattern-{name}": phiblast(f"{pattern(name)} {FEW} {PATHS}") for name in PATTERNS},
    "pattern-matrix": phiblast(f"{pattern('range')} -matrix PAM70 -seg yes -evalue 1000 -max_hsps 2 {FEW}"),
    "pattern-location": phiblast(f"{pattern('range')} -query_loc 10-150 -dbsize 1000 {FEW}"),
    "pattern-rounds": phiblast(f"{pattern('range')} -num_iterations 3 -comp_based_stats 1 {FEW}"),
    "pattern-pairwise": phiblast(f"{pattern('ends')} -outfmt 0 -num_descriptions 2 -num_alignments 1"),
    "rpsblast": rpsblast(PATHS),
    "rpsblast-stored-scores": rpsblast(f"-comp_based_stats 0 {PATHS}"),
    "rpsblast-masks": rpsblast("-seg yes -lcase_masking -window_size 0 -dbsize 100000"),
    "rpstblastn": rpstblastn("-dbsize 10000"),
    "rpstblastn-stored-scores": rpstblastn("-dbsize 10000 -comp_based_stats 0"),
    "rpstblastn-search-space": rpstblastn("-searchsp 300000 -seg yes"),
    "made-from-scores": made("scores"),
    "made-from-frequencies": made("frequencies", "-scale 20 -threshold 11"),
    "made-in-volumes": made("frequencies", "-max_smp_vol 2"),
}


def derived_inputs() -> dict[str, Records]:
    queries = read_fasta("examples/queries.fa")
    return {QUERY: queries[:1], PIECES: [(title.split()[0], striped(letters[:150])) for title, letters in queries[:6]]}


def write_inputs(scratch: Path) -> None:
    """Two short profiles, whose high threshold keeps the word table small."""
    for name, text in PATTERNS.items():
        (ROOT / INPUTS / f"phi-{name}.pattern").write_text(f"PA   {text}\n")
    starts = scratch / "starts.fa"
    starts.write_text(
        "".join(f">{title}\n{letters[20:][:PROFILE_LENGTH]}\n" for title, letters in read_fasta(PIECES)[:2])
    )
    for kind in ("scores", "frequencies"):
        subjects, stem = ["-subject", str(ROOT / PROTEINS)], scratch / f"rps-{kind}"
        pssms = profile_data.write_pssms(starts, subjects, stem, with_scores=kind == "scores")
        for path in pssms:
            (ROOT / INPUTS / path.name).write_text(re.sub(r"\s*\n +", " ", path.read_text()))
        (ROOT / INPUTS / f"rps-{kind}.list").write_text("".join(f"{INPUTS}/{path.name}\n" for path in pssms))
    profile_data.make_database(pssms, ROOT / STORED, "-blastdb_version", "4", "-threshold", "11")
