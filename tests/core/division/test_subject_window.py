import random

from cyblast.core.division.subject_window import SubjectWindow
from cyblast.core.letters.packed import PackedSeqSrc
from support.blastn import encode, random_bases

GUARD = bytes([31]) * 32


def test_any_sequence_of_parts_shows_the_true_letters_between_guards():
    rng = random.Random(1)
    codes = encode(random_bases(rng, 900) + "NNNRY" + random_bases(rng, 3000))
    source = PackedSeqSrc([b"", codes])
    starts = [880, 890, 885, *(rng.randrange(len(codes) - 99) for _ in range(100))]
    parts = [(start, start + rng.randrange(100)) for start in starts] + [(0, len(codes))]
    assert SubjectWindow(source).stretches(source, 1, parts) == [GUARD + codes[a:b] + GUARD for a, b in parts]


def test_without_a_source_ambiguous_letters_are_their_stand_ins():
    (shown,) = SubjectWindow().stretches(PackedSeqSrc([encode("ACGTRYACNNNGT")]), 0, [(0, 13)])
    assert shown[32:-32] == encode("ACGTATACTGTGT")


def test_hard_masks_show_as_b():
    source = PackedSeqSrc()
    source.append(encode("ACGTACGTACGT" * 9), [(2, 5), (9, 11)])
    assert SubjectWindow(source, masks_hard=True).stretches(source, 0, [(3, 10)])[0][32:-32] == encode("BBCGTAB")
