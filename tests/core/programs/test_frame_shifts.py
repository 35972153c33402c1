import pytest

from support.frame_shifts import shifted
from support.nucleotides import reverse_complement
from support.shifted_search import REGION, RESIDUES, START, UREASE, check_against_sequences, search, shifts_in

pytestmark = pytest.mark.parametrize("program", ["blastx", "tblastn"])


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
