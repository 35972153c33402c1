import random
import re

import pytest
from Bio import SeqIO
from Bio.Seq import translate

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.backend import Backend
from cyblast.core.engine import Engine
from cyblast.core.options import Linking, SearchOptions, Translation
from support import nucleotides, proteins
from support.examples import NUCLEOTIDES
from support.frame_shifts import STANDARD_CODE, gene_for, shifted
from support.nucleotides import random_dna, reverse_complement
from support.proteins import mutant, random_protein, score_of_rows, size_of

pytestmark = pytest.mark.parametrize("program", ["blastx", "tblastn"])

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


@pytest.mark.parametrize("minus", [False, True])
@pytest.mark.parametrize("counts", [(1,), (2,), (-1,), (-2,), (1, -2, 2, -1), (2, 2, 2, 2)])
def test_a_real_gene_with_planted_shifts_is_one_alignment(program, minus, counts):
    codons = [100, 230, 340, 500][: len(counts)]
    bases = shifted(REGION, {START + 3 * codon: count for codon, count in zip(codons, counts, strict=True)})
    box = START, START + 3 * RESIDUES + sum(counts)
    if minus:
        bases, box = reverse_complement(bases), (len(bases) - box[1], len(bases) - box[0])
    (hsp,) = search(program, bases, UREASE)
    assert (hsp["bases"], hsp["residues"], hsp["frame"]) == (box, (0, RESIDUES), -2 if minus else 2)
    assert (hsp["columns"], hsp["gaps"]) == (RESIDUES, 0)
    places, found = zip(*shifts_in(hsp["rows"][0]), strict=True)
    assert found == counts
    assert places == pytest.approx(codons, abs=2)  # a codon next to a shift may do as well in either frame
    check_against_sequences(hsp, bases, UREASE)


def test_reports_agree_with_the_sequences(program):
    rng, seen = random.Random(1), ""
    for _ in range(60):
        protein, penalty = random_protein(rng, 150), rng.choice([3, 15])
        gene = gene_for(rng, mutant(rng, protein, 0.2, 0.05))
        gene = shifted(gene, {rng.randrange(len(gene)): rng.choice([-4, -2, -1, 1, 2, 7]) for _ in range(4)})
        bases = random_dna(rng, rng.randrange(3)) + rng.choice([gene, reverse_complement(gene)])
        for hsp in search(program, bases, protein, penalty, evalue=10):
            check_against_sequences(hsp, bases, protein, penalty)
            seen += hsp["rows"][0]
    assert set(seen) >= set("\\/-")


@pytest.mark.parametrize("linking", [None, Linking(40, 0.1)])
def test_a_prohibitive_penalty_gives_the_in_frame_results(program, linking):
    for shifts in ({}, {1500: 1}, {1100: -1, 1900: 2}):
        bases = shifted(REGION, shifts)
        bases += reverse_complement(gene_for(random.Random(1), mutant(random.Random(2), UREASE)))
        in_frame = search(program, bases, UREASE, 0, linking=linking)
        assert len(in_frame) >= len(shifts) + 2
        assert search(program, bases, UREASE, 10**6, linking=linking) == in_frame


def test_pieces_that_are_too_weak_alone_are_found_together(program):
    bases = shifted(REGION[START : START + 360], {90: 1, 180: 1, 270: -1})
    options = {"evalue": 1e-45, "linking": None}
    assert search(program, bases, UREASE, 0, **options) == []
    assert [hsp["residues"] for hsp in search(program, bases, UREASE, **options)] == [(0, 120)]


@pytest.mark.parametrize("minus", [False, True])
def test_a_long_sequence_is_aligned_across_its_pieces(program, minus):
    """The gene lies over the first cut of a blastx query, and a subject this long is searched frame by frame."""
    rng, gene = random.Random(1), shifted(REGION, {1200: 1, 2000: -2})
    bases = random_dna(rng, 8200) + (reverse_complement(gene) if minus else gene) + random_dna(rng, 95_000)
    (hsp,) = search(program, bases, UREASE)
    assert hsp["residues"] == (0, RESIDUES)
    check_against_sequences(hsp, bases, UREASE)


def test_masked_letters_are_scored_as_x_and_shown_as_they_are(program):
    protein = UREASE[:60] + "Q" * 20 + UREASE[60:80]
    bases = shifted(gene_for(random.Random(1), protein), {90: 1})
    (plain,), (masked,) = search(program, bases, protein), search(program, bases, protein, seg=(12, 2.2, 2.5))
    assert masked["rows"] == plain["rows"]
    assert masked["score"] < plain["score"]
