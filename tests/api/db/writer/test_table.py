from contextlib import closing

from cyblast.api.db.writer.table import IdTable


def test_the_first_label_that_is_listed_gives_all_its_values_in_order():
    with closing(IdTable([("b", 2), ("na\udcefve", [(1, 2)]), ("b", 1), ("B", 3)])) as table:
        assert (table.find(["a"]), table.has_matched) == ([], False)
        assert (table.find(["a", "b", "B"]), table.find(["na\udcefve"]), table.has_matched) == (
            [2, 1],
            [[(1, 2)]],
            True,
        )
