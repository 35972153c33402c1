"""A small run of every program, for the rules that hold for them all."""

import shlex
from pathlib import Path

from cyblast.apps.main import main
from support.examples import GENE, QUERY, SUBJECT

CODING = "ATGAAAACCGCGTATATTGCGAAACAGCGTCAGATTAGCTTTGTGAAAAGCCATTTTAGC"  # for the start of QUERY

PREPARATION = (
    "makeblastdb -in s.fa -dbtype prot -out proteins -parse_seqids -logfile log",
    "makeblastdb -in n.fa -dbtype nucl -out genes -logfile log",
    "psiblast -query q.fa -db proteins -num_iterations 2 -out_pssm q.smp -outfmt 11 -out archive",
    "makeprofiledb -in pssms.txt -out profiles -logfile log",
)
# Each writes its answer to standard output, or to the file of the flag that comes with it.
PRINTERS = {
    "blastp -query q.fa -db proteins": "-out",
    "blastn -query n.fa -db genes": "-out",
    "blastx -query n.fa -subject s.fa": "-out",
    "tblastn -query q.fa -db genes": "-out",
    "tblastx -query n.fa -db genes": "-out",
    "psiblast -query q.fa -db proteins": "-out",
    "rpsblast -query q.fa -db profiles": "-out",
    "rpstblastn -query n.fa -db profiles": "-out",
    "blastdbcmd -db proteins -entry all": "-out",
    "blast_formatter -archive archive": "-out",
    "blastall -p blastp -i q.fa -d proteins": "-o",
    "megablast -i n.fa -d genes": "-o",
    "bl2seq -p blastp -i q.fa -j s.fa": "-o",
    "blastpgp -i q.fa -d proteins": "-o",
    "fastacmd -d proteins -D 1": "-o",
    "calibrate -reward 1 -penalty -3 -gapopen 5 -gapextend 2 -precision 0.02": "-out",
}
QUICK_PRINTERS = [command for command in PRINTERS if not command.startswith("calibrate")]
WRITERS = (
    "makeblastdb -in s.fa -dbtype prot -out new",
    "makeprofiledb -in pssms.txt -out new",
    "blastdb_aliastool -dblist proteins -dbtype prot -out new -title new",
    "formatdb -i s.fa -n new",
    "pssms -query q.fa -db proteins -out_dir folder",
    "link folder",
    "psiblast -query q.fa -db proteins -num_iterations 2 -out_ascii_pssm new",
    "blastp -query q.fa -db proteins -export_search_strategy new",
    "blastp -query q.fa -db proteins -outfmt 13 -out new",
)


def prepare():
    """Write the files that the commands read, in the working directory."""
    Path("q.fa").write_text(f">q\n{QUERY}\n")
    Path("s.fa").write_text(f">s\n{SUBJECT}\n")
    Path("n.fa").write_text(f">n\n{GENE}{CODING}\n")
    Path("pssms.txt").write_text("q.smp\n")
    assert [run(command) for command in PREPARATION] == [0] * len(PREPARATION)


def run(command):
    return main(shlex.split(command))
