import random

import pytest
from Bio.Data.IUPACData import ambiguous_dna_values

from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET
from cyblast.core.letters.packed import PackedSeqSrc, masks_of, view
from cyblast.core.letters.random_bases import draws

encode, decode = NUCLEOTIDE_ALPHABET.encode, NUCLEOTIDE_ALPHABET.decode


def with_stand_ins(letters):
    numbers = iter(draws(len(letters), seed=len(letters)))
    choices = (sorted(ambiguous_dna_values[letter]) for letter in letters)
    return "".join(bases[next(numbers) % len(bases) if bases[1:] else 0] for bases in choices)


def random_letters(rng):
    pieces = ["".join(rng.choices("ACGT", k=rng.choice([1, 5, 300]))) for _ in range(rng.randrange(6))]
    pieces += [rng.choice("RYMKWSBDHVN") * rng.choice([1, 3, 300]) for _ in range(rng.randrange(6))]
    return "".join(rng.sample(pieces, len(pieces)))


@pytest.mark.parametrize(
    ("letters", "stored"), [("ACGTRYACNNNGT", "ACGTATACTGTGT"), (f"AC{'N' * 16}G", "ACCGACGGAAACATTGGTG")]
)
def test_stand_ins_are_those_of_makeblastdb(letters, stored):
    assert view(PackedSeqSrc([encode(letters)]), 0, 0, len(letters)) == (encode(stored), encode(letters))


def test_any_part_is_unpacked_with_stand_ins_and_read_without():
    rng = random.Random(1)
    sequences = ["", *(random_letters(rng) for _ in range(100))]
    source = PackedSeqSrc(map(encode, sequences))
    assert [decode(source[oid]) for oid in range(source.oid_count)] == sequences
    for oid, letters in enumerate(sequences):
        searched = with_stand_ins(letters)
        for _ in range(20):
            start = rng.randint(0, len(letters))
            stop = min(start + rng.choice([0, 1, 2, 7, 70, 700]), len(letters))
            assert view(source, oid, start, stop) == (encode(searched[start:stop]), encode(letters[start:stop]))


def test_empty_sequences_count_as_packed():
    assert view(PackedSeqSrc([b""]), 0, 0, 0) == (b"", b"")


def test_masks_are_merged_and_kept_apart_by_sequence():
    source = PackedSeqSrc()
    for masks in ([(6, 8), (0, 2), (2, 3)], [], [(1, 2)]):
        source.append(bytes(8), masks)
    assert [masks_of(source, oid) for oid in range(3)] == [[(0, 3), (6, 8)], [], [(1, 2)]]


@pytest.mark.parametrize(("codes", "masks"), [(encode("AC-"), []), (b"ACG", []), (encode("ACG"), [(1, 4)])])
def test_bad_codes_and_masks_are_refused(codes, masks):
    with pytest.raises(ValueError, match=r"codes|mask"):
        PackedSeqSrc().append(codes, masks)
