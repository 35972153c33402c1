from cyblast.api.db.oid_sets import as_bitmap, members, oid_set


def test_sets_round_trip():
    for oids in ([], [0], [1, 3, 7, 8, 63, 64]):
        assert list(members(oid_set(oids, 65))) == oids
    assert as_bitmap(oid_set([0, 9], 16), 16) == b"\1\2\0"
