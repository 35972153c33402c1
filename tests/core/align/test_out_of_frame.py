import random

import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.align.out_of_frame import FrameShiftAligner
from cyblast.core.align.strands import Strand
from cyblast.core.backend import Backend
from cyblast.core.gapalign import GapAligner
from cyblast.core.letters.alphabet import encode
from support.frame_shifts import all_codons, frames_of, gene_for, plain_extension, shifted
from support.proteins import QUERY, mutant, random_protein


def extend(protein, bases, seed, drop=38, penalty=15, traced=True, matrix="BLOSUM62"):
    """The gene is the query, but seed, box and path are given as if the protein were."""
    aligner = FrameShiftAligner(scoring_system(matrix), penalty, Strand(frames_of(bases)))
    (score, *box), path = aligner.extend_seed(encode(protein), seed[::-1], drop, traced)
    return (score, *box[2:], *box[:2]), [({"I": "D", "D": "I"}.get(kind, kind), count) for kind, count in path]


def random_case(rng):
    """A protein, a damaged gene of a relative, and a seed near their common diagonal."""
    protein = random_protein(rng, rng.randint(1, 32))
    gene = gene_for(rng, mutant(rng, protein, 0.2, 0.06))
    gene = (
        shifted(gene, {rng.randrange(len(gene)): rng.choice([-2, -1, 1, 2]) for _ in range(rng.randint(0, 4))}) + "ACG"
    )
    residue = rng.randrange(len(protein))
    return protein, gene, (residue, min(3 * residue + rng.choice([0, 0, 0, 1, 2, 6]), len(gene) - 3))


@pytest.mark.parametrize(("matrix", "drop", "penalty"), [("BLOSUM62", 38, 15), ("BLOSUM62", 14, 1), ("PAM30", 64, 9)])
def test_scores_and_paths_equal_the_plain_recurrence(matrix, drop, penalty):
    moves = set()
    for case in range(50):
        protein, gene, seed = random_case(random.Random(case))
        hsp, path = plain_extension(scoring_system(matrix), protein, all_codons(gene), seed, drop, penalty)
        assert extend(protein, gene, seed, drop, penalty, False, matrix) == (hsp, []), case
        if not path or path[0][0] == path[-1][0] == "M":
            assert extend(protein, gene, seed, drop, penalty, True, matrix) == (hsp, path), case
            moves.update(path)
    assert {count for kind, count in moves if kind == "F"} == {-2, -1, 1, 2}


@pytest.mark.parametrize("matrix", ["BLOSUM62", "PAM30"])
@pytest.mark.parametrize("frame", range(3))
def test_a_prohibitive_penalty_gives_the_in_frame_alignment(matrix, frame):
    in_frame = GapAligner(Backend())
    for case in range(100):
        rng = random.Random(case)
        query = random_protein(rng, 120)
        subject = mutant(rng, query, 0.4, 0.06)
        seed = (position := rng.randrange(min(len(query), len(subject)))), position
        (score, q0, q1, s0, s1), cigar = in_frame.extend_seed(
            scoring_system(matrix), encode(query), encode(subject), seed, 64
        )
        gene = "A" * frame + gene_for(rng, subject)
        hsp, path = extend(query, gene, (position, 3 * position + frame), 64, 2**31 - 1, matrix=matrix)
        assert hsp == (score, q0, q1, 3 * s0 + frame, 3 * s1 + frame), case
        assert "".join(f"{count}{kind}" for kind, count in path) == cigar, case


@pytest.mark.parametrize("count", [-2, -1, 1, 2])
@pytest.mark.parametrize("residue", [10, 90], ids=["rightward", "leftward"])
def test_a_shift_is_crossed(count, residue):
    gene = shifted(gene_for(random.Random(1), QUERY), {150: count})
    (_, *box), path = extend(QUERY, gene, (residue, 3 * residue + count * (residue > 50)))
    assert box == [0, len(QUERY), 0, len(gene)]
    assert [kind for kind, _ in path] == ["M", "F", "M"]
    assert path[1][1] == count
    assert abs(path[0][1] - 50) <= 1


def test_a_gap_at_an_end_is_removed_and_refunded():
    rng = random.Random(1)
    assert extend("PGGWWCWW", gene_for(rng, "DWWCWW"), (0, 0), penalty=99) == ((53, 3, 8, 3, 18), [("M", 5)])
    assert extend("DWWCWW", gene_for(rng, "PGGWWCWW"), (0, 0), penalty=99) == ((53, 1, 6, 9, 24), [("M", 5)])


def test_a_seed_outside_the_sequences_is_refused():
    with pytest.raises(IndexError):
        extend("W", "TGG", (0, 1))
