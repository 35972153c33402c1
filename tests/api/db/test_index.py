from pathlib import Path

import pytest

from cyblast.api.db.index import read_index
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.molecules import PROTEIN
from support.databases import write_volume


@pytest.mark.parametrize("version", [4, 5])
def test_both_versions_are_read_and_no_part_of_either(version):
    index = read_index(write_volume("db", [("a", "MKV"), ("b", "LA")], version=version, title="My set"), PROTEIN)
    data = Path("db.pin").read_bytes()
    assert index[:6] == ("db.p", PROTEIN, "My set", 2, 5, len(data) - 2 * 3 * 4)
    for size in range(index.tables):
        Path("db.pin").write_bytes(data[:size])
        with pytest.raises(DatabaseError, match=r"db\.pin is truncated"):
            read_index("db", PROTEIN)


@pytest.mark.parametrize(("start", "cause"), [(b"\0\0\0\3", "version 4 or 5"), (b"\0\0\0\4\0\0\0\0", "of a protein")])
def test_other_files_are_refused(start, cause):
    Path("db.pin").write_bytes(start + bytes(100))
    with pytest.raises(DatabaseError, match=cause):
        read_index("db", PROTEIN)
