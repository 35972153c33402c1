from array import array

import pytest

from cyblast.core.rps.tables import word_table
from cyblast.core.rps.volume import ProfileVolume

ROWS, NO_WORDS = bytes(4 * 28 * 4), word_table([])


def volume(kappas=(0.04,), width=28, scores=ROWS, frequencies=None, first_cell=()):
    cell = array("i", first_cell).tobytes()
    return ProfileVolume(5, [3], kappas, width, scores, frequencies, cell + NO_WORDS[len(cell) :] + bytes(12))


def test_tables_that_just_suffice_are_taken():
    made = volume(frequencies=ROWS, first_cell=(4, 3, 0))
    assert (made.first_oid, made.count, made.has_frequencies, volume().has_frequencies) == (5, 1, True, False)


@pytest.mark.parametrize(
    "change",
    [
        {"kappas": ()},
        {"width": 29},
        {"scores": ROWS[4:]},
        {"frequencies": ROWS[4:]},
        {"scores": memoryview(b"x" + ROWS)[1:]},
        *({"first_cell": cell} for cell in ((-1,), (5, 3, 0), (4, 3, 4), (4, 3, -4), (1, 4), (1, -1))),
    ],
)
def test_any_others_are_refused(change):
    with pytest.raises(ValueError):
        volume(**change)
