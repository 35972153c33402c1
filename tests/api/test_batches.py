from cyblast.api.batches import AdaptiveBatches


def sizes(segment_counts, database_letters=50_000_000):
    batches = AdaptiveBatches(1_000_000, database_letters)
    found = [batches.size]
    for count in segment_counts:
        batches.learn(count)
        found.append(batches.size)
    return found


def test_the_first_size_grows_only_with_huge_databases():
    assert [sizes([], letters)[0] for letters in (0, 3 * 10**9, 6 * 10**10)] == [5000, 5000, 100_000]


def test_sizes_follow_a_moving_average_of_segments_for_each_letter():
    assert sizes([49_999, 1_999_999]) == [5000, 100_000, 10**6 // 13]


def test_only_the_largest_size_is_expected_again():
    batches = AdaptiveBatches(1_000_000, 0)
    steady = [batches.is_steady] + [batches.learn(count) or batches.is_steady for count in (0, 10**7)]
    assert steady == [False, True, False]


def test_a_size_at_either_limit_makes_the_average_start_anew():
    assert sizes([0, 4 * 999_000 - 1]) == [5000, 999_000, 250_000]
    assert sizes([10**9, 999]) == [5000, 100, 100_000]
