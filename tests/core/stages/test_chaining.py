from cyblast.core.stages.chaining import chained

SEGMENTS = [(103, 213, 136, 78), (83, 99, 27, 23), (59, 146, 73, 24)]  # their chains score 103, 300 and 188


def survivors(gapped_cutoff):
    return [segment[0] for segment in chained(SEGMENTS, 11, 1, 41, gapped_cutoff)]


def test_chains_look_only_forward_so_the_best_segment_can_be_dropped():
    assert survivors(144) == [83, 59]


def test_a_chain_needs_the_cutoff_less_28():
    assert [survivors(cutoff) for cutoff in (131, 132, 216, 217, 328, 329)] == [
        [103, 83, 59],
        [83, 59],
        [83, 59],
        [83],
        [83],
        [],
    ]


def test_a_segment_too_far_back_in_the_subject_does_not_link():
    assert chained([(60, 0, 100, 10), (60, 20, 89, 10)], 11, 1, 41, 89) == []
