#!/usr/bin/env python3
"""Rewrite tests/expected/ with the output of NCBI BLAST+ 2.12 for each case below.

A case's file holds its command after "$ ", its warnings after "! ", and then its report. The tests run whatever
files they find there, so this is the only list of cases.
"""

import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from Bio.SeqIO.FastaIO import SimpleFastaParser

import ncbi

RELEASE = "2.12"
ROOT = Path(__file__).resolve().parent.parent
EXPECTED = ROOT / "tests/expected"
INPUTS = "tests/expected/inputs"
QUERIES, PROTEINS = "examples/queries.fa", "examples/proteins.fa"
MATRICES = ("BLOSUM45", "BLOSUM50", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM250", "IDENTITY")

BRIEF = "-outfmt '6 sacc score evalue qstart qend sstart send nident gaps'"
PLAIN = "-comp_based_stats 0"
DESCRIPTIVE = (
    "qseqid qgi qacc qaccver qlen sseqid sallseqid sgi sallgi sacc saccver sallacc slen frames qframe sframe sstrand "
    "qstart qend sstart send staxid staxids ssciname scomname sblastname sskingdom stitle salltitles qcovus"
)
COUNTS = "score bitscore length pident nident mismatch positive ppos gapopen gaps qcovs qcovhsp btop"


def blastp(flags: str, query: str = QUERIES, subject: str = "") -> str:
    """A command that searches the example proteins as a database, or `subject`, and by default reports briefly."""
    against = f"-subject {subject}" if subject else f"-db {PROTEINS}"
    return f"blastp -query {query} {against} {flags} {'' if '-outfmt' in flags else BRIEF}"


MASKED, ODD, LONG = f"{INPUTS}/masked.fa", f"{INPUTS}/odd.fa", f"{INPUTS}/long.fa"
PEPTIDES, UNUSABLE, IDS = f"{INPUTS}/peptides.fa", f"{INPUTS}/unusable.fa", f"{INPUTS}/ids.fa"

CASES = {
    "default": blastp("-outfmt 6"),
    "task-fast": blastp("-task blastp-fast"),
    "task-fast-word-5": blastp("-task blastp-fast -word_size 5"),
    "task-short": blastp("-task blastp-short", PEPTIDES),
    "task-short-blosum62": blastp("-task blastp-short -matrix BLOSUM62", PEPTIDES),
    **{f"matrix-{name.lower()}": blastp(f"-matrix {name} -evalue 1") for name in MATRICES},
    "gaps-9-2": blastp("-gapopen 9 -gapextend 2"),
    **{f"composition-{mode}": blastp(f"-comp_based_stats {mode}") for mode in "013"},
    "smith-waterman": blastp("-use_sw_tback -evalue 1"),
    "smith-waterman-plain": blastp(f"-use_sw_tback -evalue 1 {PLAIN}"),
    "ungapped": blastp(f"-ungapped -evalue 0.1 {PLAIN}"),
    **{f"word-{size}": blastp(f"-word_size {size} -threshold {3 * size + 2}") for size in (2, 4, 7)},
    "identical-words": blastp("-threshold 0.5"),
    "one-hit": blastp("-window_size 0 -threshold 13"),
    "window-narrow": blastp("-window_size 8"),
    "window-huge": blastp("-window_size 100000 -evalue 1"),
    "xdrop-small": blastp("-xdrop_ungap 3 -xdrop_gap 0 -xdrop_gap_final -1 -evalue 0.01"),
    "xdrop-huge": blastp("-xdrop_ungap 1e6 -xdrop_gap 1e6 -xdrop_gap_final 1e6 -evalue 0.01"),
    "evalue-strict": blastp("-evalue 1e-20"),
    "evalue-huge": blastp("-evalue 1e400 -max_target_seqs 8 -max_hsps 2 -query_loc 1-80"),
    "dbsize": blastp("-dbsize 5000000000"),
    "searchsp": blastp("-searchsp 1000000000"),
    "searchsp-zero": blastp("-searchsp 0 -evalue 1"),
    "seg": blastp("-seg yes"),
    "seg-soft": blastp("-seg '10 2.3 2.6' -soft_masking true"),
    "lower-case-unmasked": blastp("-evalue 1e-3", MASKED),
    "lower-case": blastp("-lcase_masking", MASKED),
    "lower-case-soft": blastp("-lcase_masking -soft_masking yes", MASKED),
    "lower-case-subjects": blastp("-lcase_masking", subject=MASKED),
    "max-target-seqs": blastp("-max_target_seqs 2"),
    "max-target-seqs-plain": blastp(f"-max_target_seqs 5 {PLAIN}"),
    "max-target-seqs-huge": blastp("-max_target_seqs 2147483647 -evalue 1e-3"),
    "num-alignments": blastp("-num_alignments 3"),
    "pairwise-flags": blastp("-evalue 1e-50 -line_length 80 -sorthits 1 -sorthsps 1 -show_gis"),
    "max-hsps": blastp("-max_hsps 1"),
    "coverage": blastp("-qcov_hsp_perc 30"),
    "subject-besthit": blastp(f"-subject_besthit -evalue 100 -max_target_seqs 15 {PLAIN}"),
    "subject": blastp("", subject=PROTEINS),
    "query-loc": blastp("-query_loc 160-400 -lcase_masking -outfmt '6 std qlen qcovs qcovhsp' -evalue 1", MASKED),
    "query-loc-ungapped": blastp(f"-query_loc 20-900 -ungapped {PLAIN} -evalue 1e-9 -outfmt '6 qlen qcovs qcovhsp'"),
    "subject-loc": blastp("-subject_loc 31-200 -lcase_masking -outfmt '6 std slen'", subject=MASKED),
    "long-query": blastp("-evalue 1e-15", LONG),
    "long-query-plain": blastp(f"-evalue 1e-15 {PLAIN}", LONG),
    "odd-letters": blastp(f"-evalue 1e-3 -outfmt '6 {COUNTS}'", ODD, ODD),
    "odd-letters-identity": blastp("-evalue 1e-3 -matrix identity -outfmt '6 score nident positive'", ODD, ODD),
    "unusable-queries": blastp("-evalue 1e-5 -outfmt 6", UNUSABLE),
    "fields-descriptive": blastp(f"-evalue 1e-100 -max_target_seqs 1 -outfmt '6 {DESCRIPTIVE}'"),
    "fields-subject": blastp(f"-evalue 1e-30 -outfmt '6 {DESCRIPTIVE}'", IDS, IDS),
    "fields-parsed": blastp(f"-evalue 1e-30 -parse_deflines -outfmt '6 {DESCRIPTIVE}'", IDS, IDS),
    "fields-counts": blastp(f"-max_target_seqs 20 -evalue 0.1 -outfmt '6 {COUNTS}'"),
    "fields-letters": blastp("-seg yes -max_target_seqs 1 -outfmt '6 qseq sseq'"),
    "fields-rules": blastp("-evalue 1e-70 -outfmt '6 delim=@@ score std nosuch -pident score'"),
}


def derived_inputs() -> dict[str, list[tuple[str, str]]]:
    """Awkward inputs, made from the examples."""
    queries, proteins = (read_fasta(ROOT / path) for path in (QUERIES, PROTEINS))
    first = queries[0][1]
    headers = ("gi|129295|sp|P01013.1|OVAX_CHICK ovalbumin", "NP_000509.1", "gnl|mydb|xyz a title", "local one")
    return {
        MASKED: [(title, striped(letters)) for title, letters in queries],
        ODD: [(f"odd{step}", salted(first, step)) for step in (5, 10, 15)],
        LONG: [queries[3], ("joined", "".join(letters for _, letters in proteins)[:21_000]), queries[0]],
        PEPTIDES: [(f"peptide{number}", letters[20:38]) for number, (_, letters) in enumerate(queries, 1)],
        UNUSABLE: [("unknown letters", "X" * 30), ("empty", ""), queries[3], ("pyrrolysine", "O" * 25), ("tiny", "MK")],
        IDS: [(header, letters[:100]) for header, (_, letters) in zip(headers, queries, strict=False)],
    }


def read_fasta(path: Path) -> list[tuple[str, str]]:
    with path.open() as stream:
        return list(SimpleFastaParser(stream))  # type: ignore[no-untyped-call]


def striped(letters: str) -> str:
    return "".join(letter.lower() if position % 50 >= 35 else letter for position, letter in enumerate(letters))


def salted(letters: str, step: int) -> str:
    return "".join("BZJUOX*"[at // step % 7] if at % step == 0 else letter for at, letter in enumerate(letters))


def expected_text(command: str, database: Path) -> str:
    """cyblast takes the FASTA file as -db; BLAST+ needs it made into a database."""
    words = shlex.split(command)
    arguments = shlex.split(command.replace(f"-db {PROTEINS}", f"-db {shlex.quote(str(database))}"))
    run = subprocess.run(arguments, cwd=ROOT, env=ncbi.OFFLINE, capture_output=True, text=True)
    if run.returncode or not run.stdout:
        sys.exit(f"BLAST+ reported nothing for: {command}\n{run.stderr}")
    warnings = "".join(f"! {line}\n" for line in run.stderr.splitlines())
    return f"$ {shlex.join(words)}\n{warnings}{run.stdout}"


def main() -> None:
    if (release := ncbi.installed_release()) != RELEASE:
        sys.exit(f"The tests expect the output of BLAST+ {RELEASE}, but {release} is on PATH")
    (ROOT / INPUTS).mkdir(parents=True, exist_ok=True)
    for path, records in derived_inputs().items():
        (ROOT / path).write_text("".join(f">{title}\n{letters}\n" for title, letters in records))
    with tempfile.TemporaryDirectory() as folder:
        database = Path(folder, "proteins")
        ncbi.make_database(ROOT / PROTEINS, database)
        texts = {name: expected_text(command, database) for name, command in CASES.items()}
    # Only now, so that a case that fails leaves the stored ones as they were.
    for old in EXPECTED.glob("*.txt"):
        old.unlink()
    for name, text in texts.items():
        (EXPECTED / f"{name}.txt").write_text(text)
    print(f"Wrote {len(CASES)} cases to {EXPECTED}")


if __name__ == "__main__":
    main()
