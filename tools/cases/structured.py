"""The stored XML, JSON, SAM and Seq-align reports, and archives and strategies that BLAST+ wrote."""

import subprocess
from pathlib import Path

import ncbi
from cases.common import INPUTS, ROOT, SCRATCH, Records

NAMES = ("queries", "subjects", "genes", "contigs")
QUERIES, PROTEINS, GENES, CONTIGS = (f"{INPUTS}/structured-{name}.fa" for name in NAMES)
ARCHIVE, STRATEGY = f"{INPUTS}/structured-archive.asn", f"{INPUTS}/structured-strategy.asn"

PROTEIN = "MKTAYIAKQRQISFVKSHFSRQQQQQQPQQQQLEERLGLIEVQAPILSRVGDGTQDNLSGAEKAVQVKVKALPDAQFEVVHSLAKWKRQTLGQHDFSAGE"
CODONS = dict(
    zip(
        "ADEFGHIKLMNPQRSTVWY",
        "GCT GAT GAA TTC GGT CAC ATC AAA CTG ATG AAC CCG CAG CGT TCT ACC GTT TGG TAC".split(),  # noqa: SIM905
        strict=True,
    )
)
BLASTP = f"blastp -query {QUERIES} -seg yes -evalue 1e-30"
BLASTN = f"blastn -query {GENES} -lcase_masking"
BLASTX = f"blastx -query {GENES} -evalue 1e-30"
ARCHIVED = f"{BLASTX} -subject {PROTEINS} -lcase_masking -comp_based_stats 0"

CASES = {
    "xml-blastp": f"{BLASTP} -db {PROTEINS} -outfmt 5",
    "xml-blastn": f"{BLASTN} -subject {CONTIGS} -parse_deflines -task blastn -ungapped -evalue 1e-40 -outfmt 5",
    "xml-blastx": f"{BLASTX} -subject {PROTEINS} -query_loc 11-299 -outfmt 5",
    "xml2-tblastn": f"tblastn -query {QUERIES} -subject {CONTIGS} -parse_deflines -evalue 1e-30 -outfmt 16",
    "xml2-files": f"{BLASTN} -db {CONTIGS} -outfmt 14 -out {SCRATCH}/o.xml && cat {SCRATCH}/o.xml {SCRATCH}/o_2.xml",
    "json-blastn": f"{BLASTN} -db {CONTIGS} -dust '10 32 1' -outfmt 15",
    "json-tblastx": f"tblastx -query {GENES} -subject {CONTIGS} -max_hsps 1 -evalue 1e-30 -outfmt 15",
    "json-files": f"{BLASTP} -db {PROTEINS} -outfmt 13 -out {SCRATCH}/o && cat {SCRATCH}/o_1.json {SCRATCH}/o",
    "json-psiblast": f"psiblast -query {PROTEINS} -db {PROTEINS} -evalue 1e-30 -outfmt 15",
    "sam": f"{BLASTN} -db {CONTIGS} -outfmt 17",
    "sam-letters": f"{BLASTN} -subject {CONTIGS} -parse_deflines -subject_loc 5-280 -outfmt '17 SQ'",
    "sam-reads": f"{BLASTN} -db {CONTIGS} -query_loc 20-400 -outfmt '17 SR SQ'",
    "seqalign-blastn": f"{BLASTN} -db {CONTIGS} -evalue 1e-100 -outfmt 8",
    "seqalign-ungapped": f"{BLASTN} -subject {CONTIGS} -parse_deflines -ungapped -evalue 1e-60 -outfmt 12",
    "seqalign-tblastn": f"tblastn -query {QUERIES} -db {CONTIGS} -seg no -comp_based_stats 0 -evalue 1e-30 -outfmt 8",
    "formatter": f"blast_formatter -archive {ARCHIVE} -outfmt '6 std frames btop qcovs'",
}


def derived_inputs() -> dict[str, Records]:
    gene = "".join(map(CODONS.__getitem__, PROTEIN))
    edited = gene[:140] + gene[146:230] + "GCA" + gene[230:]
    return {
        QUERIES: [('p1 first, "query" <a>&b\'s.', PROTEIN), ("p2", "X" * 14)],
        PROTEINS: [
            ("s1 one.", PROTEIN[:45] + PROTEIN[47:74] + "WW" + PROTEIN[74:]),
            ("sp|P12345|ABC_HUMAN two", "AAA" + PROTEIN[62:93] + "GGG"),
        ],
        GENES: [("n1 plus", f"C{gene[:100]}{gene[100:120].lower()}{gene[120:]}"), ("n2", _reversed(gene[90:]) + "GG")],
        CONTIGS: [("gi|5|gb|AB000001.2| minus", f"TT{_reversed(edited)}GATC"), ("t2", gene[200:])],
    }


def write_inputs(scratch: Path) -> None:
    command = [*ARCHIVED.split(), "-outfmt", "11", "-out", ARCHIVE, "-export_search_strategy", STRATEGY]
    subprocess.run(command, cwd=ROOT, env=ncbi.OFFLINE, check=True)


def _reversed(bases: str) -> str:
    return bases[::-1].translate(str.maketrans("ACGT", "TGCA"))
