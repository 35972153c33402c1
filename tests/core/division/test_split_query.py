from cyblast.core.division.split_query import cut_pieces, join_pieces, split_batch, split_translated
from cyblast.core.hits.hitlist import HitLists
from cyblast.core.letters.alphabet import encode
from support.proteins import QUERY, block_of, prepare, size_of


def test_a_batch_is_split_from_19800_letters():
    assert split_batch([19799], 10000) == []
    assert split_batch([19800], 10000) == [[(0, 0, 9951)], [(0, 9851, 19800)]]


def test_any_query_may_be_cut():
    assert split_batch([9800, 0, 200, 9800], 10000) == [[(0, 0, 9800), (2, 0, 151)], [(2, 51, 200), (3, 0, 9800)]]


def test_pieces_keep_their_share_of_the_masks_and_a_letter_more():
    pieces = cut_pieces(block_of(["ACDEFGHIKL"], {0: [(0, 3), (6, 7), (8, 10)]}), [(0, 2, 7)])
    assert pieces.scored(0) == (encode("DEFGH"), [(0, 2), (4, 5)])


def test_subjects_are_joined_and_cut_to_the_limit_again():
    _, queries = prepare(["MKV", QUERY * 20], size_of([QUERY]))
    whole, first, second = HitLists(2, 2), HitLists(1, 2), HitLists(1, 2)
    first.offer(0, 5, [(400, 900, 1100, 0, 200, 1e-40)])
    first.offer(0, 6, [(50, 0, 20, 0, 20, 1.0)])
    second.offer(0, 5, [(300, 0, 300, 100, 400, 1e-30)])
    second.offer(0, 7, [(60, 500, 520, 0, 20, 0.1)])
    join_pieces(queries, whole, first, [(1, 0, 1100)])
    join_pieces(queries, whole, second, [(1, 1000, 2000)])
    assert (whole[0], whole[1]) == ([], [(5, [(560, 900, 1300, 0, 400)]), (7, [(60, 1500, 1520, 0, 20)])])


def test_blastx_splits_only_a_long_query_that_is_alone():
    assert split_translated([50_000, 100]) == split_translated([10_000]) == []
    (first,), (second,) = split_translated([25_000])
    assert (first[1], second[2], first[2] - second[1]) == (0, 25_000, 297)
    assert second[1] % 3 == 0, "the pieces keep the frames of the whole"
