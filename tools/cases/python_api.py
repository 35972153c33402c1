"""XML of each program, which the tests of the Python API also read as what Biopython's records must equal."""

from cases.common import INPUTS, Records, command, read_fasta

PEPTIDES, PIECES = f"{INPUTS}/protein-pieces.fa", f"{INPUTS}/gene-pieces.fna"
PROTEINS, GENES = "examples/proteins.fa", "examples/genes.fa"
FEW = "-outfmt 5 -max_target_seqs 5 -max_hsps 2"

CASES = {
    "blastp": command("blastp", f"{FEW} -evalue 1e-20 -seg yes", query=PEPTIDES, database=PROTEINS),
    "blastn": command("blastn", f"{FEW} -evalue 1e-5 -task blastn", query=PIECES, database=GENES),
    "blastx": command("blastx", f"{FEW} -evalue 1e-5", query=PIECES, database="", subject="examples/queries.fa"),
    "tblastn": command("tblastn", f"{FEW} -evalue 1e-5", query=PEPTIDES, database=GENES),
    "tblastx": command("tblastx", f"{FEW} -evalue 1e-25", query=PIECES, database=GENES),
}


def derived_inputs() -> dict[str, Records]:
    return {
        PEPTIDES: [(title, letters[250:330]) for title, letters in read_fasta("examples/queries.fa")[1:3]],
        PIECES: [(title, letters[450:700]) for title, letters in read_fasta("examples/gene-queries.fa")],
    }
