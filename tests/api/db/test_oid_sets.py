from cyblast.api.db.oid_sets import as_bitmap, members, oid_set, oids_within


def test_sets_round_trip():
    for oids in ([], [0], [1, 3, 7, 8, 63, 64]):
        assert list(members(oid_set(oids, 65))) == oids
    assert oids_within(as_bitmap(2**200 - 1, 200), range(3, 103)) == 2**100 - 1
    assert as_bitmap(oid_set([0, 9], 16), 16) == b"\1\2\0"


def test_a_range_is_cut_out_of_a_bitmap():
    bitmap = as_bitmap(oid_set([2, 3, 9, 17, 18], 19), 19)
    assert [list(members(oids_within(bitmap, range(*ends)))) for ends in ((3, 18), (4, 4), (17, 19))] == [
        [0, 6, 14],
        [],
        [0, 1],
    ]
