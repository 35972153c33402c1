import pytest

from cyblast.api.db.aliases import Alias
from cyblast.api.db.index import read_index
from cyblast.api.db.parts import Part
from cyblast.api.db.volumes import VolumeSeqSrc
from cyblast.api.inputs.molecules import PROTEIN
from support.databases import write_volume


@pytest.mark.parametrize(
    ("routes", "expected"),
    [
        ([[{"FIRST_OID": 12}]], [1, 2, 3]),
        ([[{"FIRST_OID": 12}, {"LAST_OID": 13}]], [1, 2]),
        ([[{"LAST_OID": 11}], [{"FIRST_OID": 14, "LAST_OID": 10**18}]], [0, 3]),
        ([[{"LAST_OID": 10}]], []),
    ],
)
def test_ranges_count_through_the_whole_database(routes, expected):
    index = read_index(write_volume("db", [("a", "MKV")] * 4), PROTEIN)
    part = Part(index, 10, [tuple(Alias([], [], numbers) for numbers in route) for route in routes])
    part.select(lambda _: [])
    assert ([oid for oid in range(4) if oid in VolumeSeqSrc([part.volume])], part.is_empty) == (expected, not expected)
