import random

from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.letters.alphabet import decode
from cyblast.core.letters.translate import FRAMES, GeneticCode
from cyblast.core.options import SearchOptions
from support import nucleotides, proteins
from support.codons import STANDARD, plain_frame


def frames_of(dna, masks=(), kind="soft"):
    parts = SubjectParts(SearchOptions(subject_masks=kind), GeneticCode(STANDARD))
    return parts.of(nucleotides.source_of([dna], {0: masks}), 0)


def test_a_soft_mask_leaves_a_subject_whole():
    source = proteins.source_of([proteins.QUERY], {0: [(5, 9)]})
    ((frame, start, codes, masks),) = SubjectParts(SearchOptions()).of(source, 0)
    assert (frame, start, decode(codes), masks) == (0, 0, proteins.QUERY, [(5, 9)])


def test_the_stretches_between_hard_masks_start_with_a_whole_byte():
    source = nucleotides.source_of(["ACGT" * 25], {0: [(10, 22), (50, 60)]})
    parts = SubjectParts(SearchOptions(subject_masks="hard")).of(source, 0)
    assert parts == [(0, 0, None, []), (0, 20, None, [(0, 2)]), (0, 60, None, [])]


def test_packed_bases_are_translated_in_six_frames():
    for length in (*range(11, 70), 20_003):
        dna = nucleotides.random_dna(random.Random(length), length)
        found = [(frame, decode(codes)) for frame, _, codes, _ in frames_of(dna)]
        assert found == [(frame, plain_frame(dna, frame)) for frame in FRAMES]


def test_a_subject_without_a_word_in_every_frame_is_skipped():
    assert frames_of("ACGTACGTAC") == []


def test_the_frames_of_a_strand_share_their_masks():
    assert [masks for *_, masks in frames_of("ACG" * 40, [(30, 60)])] == 3 * [[(10, 20)]] + 3 * [[(20, 30)]]
    assert frames_of("ACG" * 40, [(30, 60)], "lower_case")[0][3] == [(10, 19)]


def test_long_subjects_have_overlapping_chunks_in_each_frame():
    assert SubjectParts(SearchOptions()).chunks(10_000_000) == [(0, 0), (0, 4_999_900), (0, 9_999_800)]
    chunks = SubjectParts(SearchOptions(), GeneticCode(STANDARD)).chunks(18_000_000)
    assert chunks == [(frame, start) for frame in FRAMES for start in (0, 4_999_900)]
