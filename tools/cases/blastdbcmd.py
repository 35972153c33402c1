"""blastdbcmd, and searches that a list restricts. Each case first makes its database."""

from pathlib import Path

from cases.common import INPUTS, ROOT, Records, read_fasta

ENTRIES, BASES = f"{INPUTS}/entries.fa", f"{INPUTS}/entries.fna"
LISTS = {
    "entries.taxids": "NP_000509.1 9606\nP68871.2 9598\nmyid 562\nS12345 10090\nCAA00001.1 562\n",
    "entries.batch": "NP_000510\nmyid 3-10\n1ABC\n77 2-\nmyid\n",
    "entries.gis": "6\n77\n1001\n1002\n",
    "entries.ids": "P68871\nlcl|myid\nAY000001\n",
    "bases.taxids": "".join(f"AY{number:06}.1 {10 + number % 3}\n" for number in range(6)),
}
IDS = (
    "gi|5|ref|NP_000509.1| hemoglobin beta [Homo sapiens]\1gi|6|sp|P68871.2|HBB_HUMAN RecName: Full=Hemoglobin.",
    "myid a  title. \1gnl|other|name twin",
    "gnl|db|tag",
    "pdb|1ABC|A chain A",
    "pdb|1ABC|B chain B",
    "pir||S12345 TPA: by name",
    "gi|77|emb|CAA00001.1| with a GI",
    "123 a number",
    "pat|US|RE33188|1 a patent",
    "NP_000510.1 old",
    "NP_000510.2 new",
)
MAKE = "makeblastdb -out $TMP/db -title entries -logfile /dev/null"
PROTEINS = f"{MAKE} -in {ENTRIES} -dbtype prot -parse_seqids -taxid_map {INPUTS}/entries.taxids"
NUCLEOTIDES = f"{MAKE} -in {BASES} -dbtype nucl -parse_seqids -taxid_map {INPUTS}/bases.taxids"
SPELLINGS = "np_000509,sp|P68871|,6,MYID,gnl|db|tag,1ABC_B,pir||S12345,77,123,pat|US|RE33188|1,NP_000510"
BLASTP = f"blastp -query {ENTRIES} -query_loc 1-60 -evalue 1e-9 -outfmt '6 qseqid sallacc staxids evalue'"
BLASTN = f"blastn -query {BASES} -outfmt '6 qseqid sacc score evalue'"


def derived_inputs() -> dict[str, Records]:
    proteins, genes = read_fasta("examples/proteins.fa"), read_fasta("examples/genes.fa")
    bases = [letters[: 90 + number] + "NRY" for number, (_, letters) in enumerate(genes[:6])]
    return {
        ENTRIES: [(header, letters[:85]) for header, (_, letters) in zip(IDS, proteins[::19], strict=False)],
        BASES: [(f"gi|{1000 + number}|gb|AY{number:06}.1| gene", each) for number, each in enumerate(bases)],
    }


def write_inputs(scratch: Path) -> None:
    for name, text in LISTS.items():
        (ROOT / INPUTS / name).write_text(text)


def on(database: str, program: str, *flags: str) -> str:
    return " && ".join([database, *(f"{program} -db $TMP/db {each}" for each in flags)])


CASES = {
    "fasta": on(PROTEINS, "blastdbcmd", "-entry all", "-entry 6,myid,pir||S12345 -long_seqids -range 2-9", "-info"),
    "fields": on(PROTEINS, "blastdbcmd", "-entry all -outfmt '%a %g %o %i %t %l %h %T %X %e %S %P %%'", "-tax_info"),
    "taxids": on(PROTEINS, "blastdbcmd", "-taxids 9598,562 -outfmt %a", "-taxids 9598 -target_only -range 80-"),
    "unparsed": on(
        f"{MAKE} -in {BASES} -dbtype nucl -blastdb_version 4",
        "blastdbcmd",
        "-entry gnl|BL_ORD_ID|1 -line_length 50 -strand minus",
        "-entry all -range 88-200 -strand minus",
        "-entry all -range 95- -outfmt '%a %l %h %s'",
    )
    + " && blastdbcmd -list $TMP -list_outfmt '%f %p %t %l %n %U %v'",
    "taxid-filters": on(NUCLEOTIDES, BLASTN, "-taxids 10,12", "-negative_taxids 10"),
    "merged-entries": on(PROTEINS, BLASTP, "-taxids 9598", "-negative_taxids 9606,562,0"),
    "id-filters": on(
        f"{PROTEINS} -blastdb_version 4",
        BLASTP,
        f"-gilist {INPUTS}/entries.gis",
        f"-seqidlist {INPUTS}/entries.ids",
    ),
    "negative-filters": on(
        f"{NUCLEOTIDES} -blastdb_version 4",
        BLASTN,
        f"-negative_gilist {INPUTS}/entries.gis",
        f"-negative_seqidlist {INPUTS}/entries.ids",
    ),
} | {
    f"lookup-{version}": on(
        f"{PROTEINS} -blastdb_version {version}",
        "blastdbcmd",
        f"-entry {SPELLINGS} -outfmt '%o %a'",
        "-entry P68871 -target_only -range 5",
        "-entry 5 -ctrl_a -range 1-9",
        f"-entry_batch {INPUTS}/entries.batch -outfmt '%a %s'",
        f"-entry_batch {INPUTS}/entries.batch -outfmt %a -get_dups",
    )
    for version in (4, 5)
}
