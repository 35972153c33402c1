"""The stored searches with PSSMs: psiblast, and tblastn -in_pssm."""

import subprocess
from functools import partial
from pathlib import Path

import ncbi
from cases.common import BRIEF, INPUTS, ROOT, SCRATCH, Records, command, read_fasta, salted, striped

DATABASE, GENES = "examples/proteins.fa", "examples/genes.fa"
PAIR, PIECE, ODD = (f"{INPUTS}/psi-{name}.fa" for name in ("pair", "piece", "odd"))
ALIGNMENT, CHECKPOINT = f"{INPUTS}/psi-alignment.fa", f"{INPUTS}/psi-checkpoint.asn"
TABLE = f"-out_ascii_pssm {SCRATCH}/table"
FEW = "-max_target_seqs 12"

psiblast = partial(command, "psiblast", query=PAIR, database=DATABASE)


def with_table(search: str) -> str:
    return f"{search} {TABLE} && cat {SCRATCH}/table"


def from_file(flags: str, program: str = "psiblast", database: str = DATABASE) -> str:
    return f"{program} -db {database} {flags} {BRIEF}"


CASES = {
    "convergence": psiblast(f"-num_iterations 0 {FEW}"),
    "plain": psiblast(f"-num_iterations 3 -comp_based_stats 0 {FEW} -inclusion_ethresh 0.5 -pseudocount 12"),
    "matrix": psiblast(f"-num_iterations 2 -matrix PAM250 -word_size 2 -gap_trigger 18 {FEW}"),
    "one-hit": psiblast(f"-num_iterations 2 -matrix BLOSUM45 -window_size 0 -xdrop_ungap 4 {FEW}"),
    "smith-waterman": psiblast(f"-num_iterations 2 -use_sw_tback -evalue 0.1 {FEW}"),
    "masks": psiblast(f"-num_iterations 2 -seg yes -lcase_masking {FEW}", query=ODD),
    "masks-plain": psiblast(
        "-num_iterations 3 -seg '8 2.6 2.7' -lcase_masking -comp_based_stats 0 -evalue 300", query=ODD
    ),
    "nothing-included": psiblast("-num_iterations 3 -inclusion_ethresh 1e-100 -evalue 1e-3", query=PIECE),
    "table": with_table(psiblast("-num_iterations 3 -max_target_seqs 5", query=ODD)),
    "after-last-round": with_table(psiblast("-save_pssm_after_last_round -max_target_seqs 5", query=PIECE)),
    "each-pssm": psiblast(
        f"-num_iterations 2 -evalue 1e-9 -save_each_pssm -save_pssm_after_last_round {TABLE}", query=PIECE
    )
    + f" && cat {SCRATCH}/table.2",
    "alignment": with_table(from_file(f"-in_msa {ALIGNMENT} {FEW}")),
    "alignment-master": with_table(from_file(f"-in_msa {ALIGNMENT} -msa_master_idx 3 -num_iterations 2 {FEW}")),
    "alignment-without-master": with_table(from_file(f"-in_msa {ALIGNMENT} -ignore_msa_master {FEW}")),
    "checkpoint": with_table(from_file(f"-in_pssm {CHECKPOINT} {FEW}")),
    "checkpoint-other-matrix": from_file(f"-in_pssm {CHECKPOINT} -matrix BLOSUM45 -num_iterations 2 {FEW}"),
    "tblastn": from_file(f"-in_pssm {CHECKPOINT}", "tblastn", GENES),
    "tblastn-linked": from_file(f"-in_pssm {CHECKPOINT} -sum_stats true", "tblastn", GENES),
}


def derived_inputs() -> dict[str, Records]:
    factor, _, _, globin, caltractin, _ = read_fasta("examples/queries.fa")
    relatives = [letters[:48] for title, letters in read_fasta(DATABASE) if "|EFP_" in title]
    rows = [factor[1][:48], *relatives[:5]]
    rows[0] = f"{rows[0][:20]}X{rows[0][21:]}"
    rows[1] = f"----{rows[1][4:30]}---{rows[1][33:]}"
    rows[2] = f"{salted(rows[2][:12], 5, 'BXU')}{'-' * 11}{rows[2][23:].lower()}"
    return {
        PAIR: [globin, caltractin],
        PIECE: [("piece of EF-P", factor[1][5:45])],
        ODD: [("odd", striped(salted(caltractin[1][20:80], 11, "XBUZO"), 30, 6))],
        ALIGNMENT: [(f"row{number} a title", row) for number, row in enumerate(rows, 1)],
    }


def write_inputs(scratch: Path) -> None:
    """A PSSM as BLAST+ writes it, which every later release of cyblast must read."""
    flags = ["-query", PIECE, "-subject", DATABASE, "-num_iterations", "2", "-out_pssm", CHECKPOINT]
    subprocess.run(["psiblast", *flags], cwd=ROOT, env=ncbi.OFFLINE, capture_output=True, check=True)
