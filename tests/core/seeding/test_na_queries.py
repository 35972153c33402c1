from cyblast.core.seeding.na_queries import PackedQueries
from support.nucleotides import QUERY, prepare


def packed(queries, **settings):
    return PackedQueries(prepare(queries, **settings)[1])


def test_masks_ambiguous_letters_and_ends_of_strands_break_stretches():
    queries = packed([QUERY[:70] + "R" + QUERY[71:], "ACGTAC"], masks={0: [(10, 13)]}, strands=(1,))
    assert queries.clean_stretches(1) == [(1, 11), (14, 71), (72, 92), (93, 99)]
    assert queries.clean_stretches(11) == [(14, 71), (72, 92)]


def test_the_extent_counts_unmasked_stretches_of_both_strands():
    # Each strand has stretches of 10 and 78 letters; the second strand takes positions 92 to 182.
    assert packed([QUERY], masks={0: [(10, 13)]}).extent() == (2 * (9 + 77), 182)
    assert packed([QUERY], masks={0: [(0, 50)]}).extent() == (2 * 40, 132)


def test_where_strands_start():
    queries = packed(["ACGT", "", "AC"])
    assert [queries.start_of(strand) for strand in range(7)] == [1, 6, 11, 12, 13, 16, 19]


def test_the_loosest_limits_pass_over_strands_that_are_not_searched():
    queries = packed([QUERY * 9, "N" * 9, QUERY[:14]], evalue=1000)
    long, short = queries.queries[0], queries.queries[4]
    assert short["ungapped_cutoff"] < long["ungapped_cutoff"]
    assert queries.loosest_limits() == (22, short["ungapped_cutoff"])
