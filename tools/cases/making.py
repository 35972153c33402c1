"""Making databases and aliases, and what is then read from them."""

from pathlib import Path

import ncbi
from cases.common import BRIEF, INPUTS, ROOT, Records, read_fasta, salted, striped

PROTEINS, GENES = f"{INPUTS}/making-proteins.fa", f"{INPUTS}/making-genes.fa"
TAXIDS, GIS, MASKS = f"{INPUTS}/making-taxids.txt", f"{INPUTS}/making-gis.txt", f"{INPUTS}/making-masks.asn"
HEADERS = (
    "gi|5|sp|P12345.2|ABC_HUMAN one",
    "MyId two\x01gnl|Db|Tag three",
    "pdb|1abc|a",
    "123\ttab",
    "np_000509.1  [organism=x]",
    "ab123456 an accession of nucleotides",
    "gi|7|pir||S123 seven",
)
SHOW = "blastdbcmd -db $TMP/db -entry all -outfmt %o,%i,%g,%T,%l,%h,%t"
MAKE_PROTEINS = f"makeblastdb -in {PROTEINS} -dbtype prot -out $TMP/db"
MAKE_GENES = f"makeblastdb -in {GENES} -dbtype nucl -out $TMP/db"
QUIETLY = "-logfile $TMP/log"

CASES = {
    "unparsed-twice": f"{MAKE_PROTEINS} -taxid 9 && {MAKE_PROTEINS} -blastdb_version 4 -title T && {SHOW}",
    "parsed-in-volumes": (
        f"{MAKE_PROTEINS} -parse_seqids -taxid_map {TAXIDS} -max_file_sz 300 {QUIETLY} && {SHOW}"
        " && blastdbcmd -db $TMP/db -info && blastdbcmd -db $TMP/db -entry MyId,P12345,7,1abc_a -outfmt %o"
    ),
    "masks": (
        f"{MAKE_GENES} -mask_data {MASKS} && blastdbcmd -db $TMP/db -entry all -outfmt %m40,%s"
        f" && blastn -query {GENES} -db $TMP/db -db_hard_mask 40 {BRIEF}"
    ),
    "alias": (
        f"{MAKE_PROTEINS} -parse_seqids {QUIETLY} && blastdb_aliastool -db $TMP/db -gilist {GIS} -out $TMP/part"
        " && blastdbcmd -db $TMP/part -entry all -outfmt %a"
    ),
}


def derived_inputs() -> dict[str, Records]:
    proteins = [
        (header, letters[:40])
        for header, (_, letters) in zip(HEADERS, read_fasta("examples/proteins.fa"), strict=False)
    ]
    genes = [
        (title, striped(salted(letters[:150], 47, "NRY"))) for title, letters in read_fasta("examples/genes.fa")[:2]
    ]
    return {PROTEINS: [*proteins[:2], ("empty", ""), *proteins[2:]], GENES: genes}


def write_inputs(scratch: Path) -> None:
    (ROOT / TAXIDS).write_text("P12345 9606\nMyId 562\n7 10090\n")
    (ROOT / GIS).write_text("7\n5\n99\n")
    ncbi.extract_masks(ROOT / GENES, ROOT / MASKS)
