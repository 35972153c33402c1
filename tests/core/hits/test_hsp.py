from cyblast.core.hits.hsp import ordered


def test_score_order():
    expected = [
        (60, 9, 20, 9, 20),
        (50, 5, 9, 1, 9),
        (50, 5, 9, 2, 12),
        (50, 4, 8, 2, 9),
        (50, 5, 9, 2, 9),
        (50, 5, 8, 2, 9),
    ]
    assert ordered(expected[::-1], "score") == expected


def test_tiny_evalues_are_equal():
    hsps = [(50, 0, 9, 0, 9, 1e-200), (60, 0, 9, 0, 9, 1e-190), (70, 0, 9, 0, 9, 1e-3), (40, 0, 9, 0, 9, 1e-100)]
    assert [hsp[0] for hsp in ordered(hsps, "evalue")] == [60, 50, 40, 70]


def test_of_a_common_start_the_best_then_the_longest_stays():
    hsps = [(50, 0, 10, 5, 15), (50, 0, 12, 5, 17), (40, 0, 30, 5, 35), (30, 0, 9, 6, 15)]
    assert ordered(hsps, "purged") == [(50, 0, 12, 5, 17), (30, 0, 9, 6, 15)]


def test_of_a_common_end_the_best_then_the_shortest_stays():
    assert ordered([(50, 0, 20, 0, 20), (50, 3, 20, 3, 20)], "purged") == [(50, 3, 20, 3, 20)]


def test_an_hsp_that_lost_at_its_start_does_not_compete_at_its_end():
    hsps = [(60, 0, 10, 0, 10), (50, 0, 20, 0, 20), (40, 12, 20, 12, 20)]
    assert ordered(hsps, "purged") == [hsps[0], hsps[2]]
