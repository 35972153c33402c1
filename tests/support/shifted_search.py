"""Searches whose alignments may change frame, straight through the engine, and a real gene to plant shifts in."""

import re

from Bio import SeqIO
from Bio.Seq import translate

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.engine import Engine
from cyblast.core.options import Linking, SearchOptions, Translation
from support import nucleotides, proteins
from support.examples import NUCLEOTIDES
from support.frame_shifts import STANDARD_CODE
from support.nucleotides import reverse_complement
from support.proteins import score_of_rows, size_of

# The urease B gene of Helicobacter pylori G27 with its flanks, and the protein of another strain.
GENOMES = {record.id: str(record.seq.reverse_complement()) for record in SeqIO.parse(NUCLEOTIDES, "fasta")}
REGION, START, RESIDUES = GENOMES["NC_011333.1:75801-78900"], 727, 569
UREASE = translate(GENOMES["NC_017371.1:75801-78900"][753 : 753 + 3 * RESIDUES])


def search(program, bases, protein, penalty=15, **options):
    """The HSPs, with their fields by the kind of sequence."""
    is_blastx = program == "blastx"
    translation = Translation(*(STANDARD_CODE, None)[:: 1 if is_blastx else -1], frame_shift_penalty=penalty)
    options = {"composition_mode": 0, "evalue": 1e-5, "linking": Linking(40, 0.1), **options}
    queries = nucleotides.block_of([bases]) if is_blastx else proteins.block_of([protein])
    source = proteins.source_of([protein]) if is_blastx else nucleotides.source_of([bases])
    size = size_of([protein if is_blastx else bases])
    engine = Engine(SearchOptions(translation=translation, **options), scoring_system(), source, size, Backend())
    (alignments,) = engine.search(queries).alignments
    strand, other = ("query", "subject") if is_blastx else ("subject", "query")
    return [
        {name: hsp[name] for name in ("score", "evalue", "columns", "identities", "gaps", "gap_openings")}
        | {"bases": (hsp[f"{strand}_start"], hsp[f"{strand}_stop"]), "frame": hsp[f"{strand}_frame"]}
        | {"residues": (hsp[f"{other}_start"], hsp[f"{other}_stop"])}
        | {"rows": alignments.rows(index)[:: 1 if is_blastx else -1]}
        for index, hsp in enumerate(alignments)
    ]


def shifts_in(row):
    """The residues before each shift, and the bases that it skips."""
    return [
        (len(re.sub(r"[-\\/]", "", row[: marks.start()])), len(marks[0]) * (1 if "\\" in marks[0] else -1))
        for marks in re.finditer(r"\\+|/+", row)
    ]


def check_against_sequences(hsp, bases, protein, penalty=15):
    """Everything that is reported follows from the rows, and the rows from the sequences."""
    (start, stop), (translated, other) = hsp["bases"], hsp["rows"]
    if hsp["frame"] < 0:
        bases, start, stop = reverse_complement(bases), len(bases) - stop, len(bases) - start
    assert abs(hsp["frame"]) == start % 3 + 1
    for letter in translated.replace("-", ""):
        assert letter in "\\/" or letter == translate(bases[start : start + 3])
        start += {"\\": 1, "/": -1}.get(letter, 3)
    assert start == stop
    assert other.replace("-", "") == protein[slice(*hsp["residues"])]
    kept = [column for column, letter in enumerate(translated) if letter not in "\\/"]
    rows = ["".join(row[column] for column in kept) for row in hsp["rows"]]
    assert hsp["score"] == score_of_rows(*rows, scoring_system()) - penalty * len(shifts_in(translated))
    assert (hsp["columns"], hsp["gaps"]) == (len(rows[0]), "".join(rows).count("-"))
    assert hsp["gap_openings"] == len(re.findall("-+", " ".join(rows)))
