from cyblast.core.backend import Backend
from cyblast.core.options import DatabaseSize
from cyblast.core.stages.aa_gapped import ProteinExtender
from cyblast.core.stages.base import UngappedExtender
from support.proteins import QUERY, SUBJECT, prepare, size_of, source_of

SEGMENTS = [(0, 0, 128, 0, 0, 46, 0), (0, 0, 92, 45, 41, 32, 0), (0, 0, 90, 77, 76, 29, 0)]


def preliminary(segments, size, **options):
    parameters, contexts = prepare([QUERY], size, composition_mode=0, **options)
    hsps = ProteinExtender(parameters, contexts, Backend()).hsps(source_of([SUBJECT]), segments)
    return hsps, contexts[0]["gapped_cutoff"]


def test_the_best_segment_gives_the_seed_and_covers_the_others():
    assert preliminary(SEGMENTS, size_of([SUBJECT]))[0] == [(274, 0, 106, 0, 105, 37, 37)]


def test_a_short_segment_is_seeded_in_its_middle():
    assert preliminary([(0, 0, 50, 66, 62, 11, 0)], size_of([SUBJECT]))[0][0][-2:] == (71, 67)


def test_a_seed_on_the_last_letter_is_left_out_of_the_box():
    assert preliminary([(0, 0, 50, 105, 104, 3, 0)], size_of([SUBJECT]))[0][0][1:] == (0, 106, 0, 105, 106, 105)


def test_a_restricted_score_stands_if_it_reaches_the_cutoff():
    weak, huge = [(0, 0, 41, 0, 0, 46, 0)], DatabaseSize(10**12, 10**9)
    (restricted,), _ = preliminary(weak, huge)
    (ordinary,), _ = preliminary(weak, huge, evalue=10.5)
    assert restricted[0] < ordinary[0] == 274


def test_a_doubtful_restricted_score_is_redone():
    hsps, cutoff = preliminary([(0, 0, 41, 0, 0, 46, 0)], DatabaseSize(10**6, 10**3), evalue=1e-28, searchsp=10**4)
    assert 260 < cutoff <= 274 == hsps[0][0]


def test_ungapped_hsps_are_the_segments():
    assert [hsp[:5] for hsp in UngappedExtender().hsps(source_of([SUBJECT]), SEGMENTS[1:])] == [
        (92, 45, 77, 41, 73),
        (90, 77, 106, 76, 105),
    ]
