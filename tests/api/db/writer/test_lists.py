import struct
from pathlib import Path

import pytest

from cyblast.api.db.writer.lists import binary_gi_list, binary_id_list
from cyblast.api.errors import DatabaseError


def test_gis_are_sorted():
    Path("gis").write_text("7\n5\n5\n")
    assert binary_gi_list("gis") == (struct.pack(">5i", -1, 3, 5, 5, 7), 3)
    Path("gis").write_text("5000000000\n")
    with pytest.raises(DatabaseError, match="the GI 5000000000 is above"):
        binary_gi_list("gis")


def test_ids_become_their_main_keys():
    Path("ids").write_text("MyId\nsp|P12345.2|ABC_HUMAN\ngi|5\ngnl|db|12\npir||S123\nMyId\n")
    warnings = []
    content = binary_id_list("ids", "T", None, warnings.append)
    assert content.startswith(struct.pack("<BQQIc", 0, len(content), 4, 1, b"T"))
    assert content.endswith(bytes(8) + b"\4MyId\x08P12345.2\5db:12\x09pir||S123")
    assert warnings == ["ids: a binary list of ids holds no GIs. GIs that were left out: 1"]
