from array import array
from pathlib import Path

import pytest

from cyblast.api import DatabaseError, rpsblast
from support.profiles import QUERIES, STORED, copy_of_stored


@pytest.mark.parametrize(
    ("extension", "damage", "message"),
    [
        ("rps", lambda data: data[:-4], "is truncated"),
        ("freq", lambda data: data[:-4], "is truncated"),
        ("loo", lambda data: data[:-4], "is truncated"),
        ("loo", lambda data: b"", "is truncated"),
        ("rps", lambda data: data[3::-1] + data[4:], "other byte order"),
        ("rps", lambda data: b"text" + data[4:], "not a file of a profile database"),
        ("rps", lambda data: data[:12] + b"\7" + data[13:], "does not match the sequences"),
        ("loo", lambda data: data[:40] + array("i", [10**6, 0, 0]).tobytes() + data[52:], "outside the table"),
        ("loo", lambda data: data[:40] + array("i", [1, 10**6]).tobytes() + data[48:], "a row that no profile has"),
        ("loo", lambda data: data[:32] + array("i", [-4]).tobytes() + data[36:], "within its header"),
        ("aux", lambda data: data[:-5], "is truncated"),
        ("aux", lambda data: data[:-13], "11 values, but 2 profiles need 12"),
        ("aux", lambda data: data.replace(b"100.0", b"-1.0"), "line 8"),
        ("aux", lambda data: data.replace(b"BLOSUM62", b"BLOSUM63"), "not a supported matrix"),
    ],
)
def test_damage_is_refused_with_the_name_of_the_file(extension, damage, message):
    path = Path(f"{copy_of_stored()}.{extension}")
    path.write_bytes(damage(path.read_bytes()))
    with pytest.raises(DatabaseError, match=f"{path}.*{message}"):
        rpsblast(QUERIES, "copy")


def test_old_rows_of_26_letters_are_read():
    name = copy_of_stored()
    for path in (Path(f"{name}.rps"), Path(f"{name}.freq")):
        numbers = array("i", path.read_bytes())
        narrow = [score for index, score in enumerate(numbers[5:]) if index % 28 < 26]
        path.write_bytes(array("i", [0x1E16, *numbers[1:5], *narrow]).tobytes())
    found, expected = ([hit.hsps for result in rpsblast(QUERIES, each) for hit in result] for each in (name, STORED))
    assert found == expected != []
