import io
import pickle

import numpy
import pytest

from cyblast.api import PSSM, OptionError
from cyblast.api.psi.asn1 import asn1_text
from support.pssms import CHECKPOINT, ROWS


@pytest.fixture
def pssm():
    return PSSM.from_alignment(ROWS)


def test_the_arrays_have_a_row_for_each_position(pssm):
    assert pssm.scores[3].tolist() == [-1, -3, -4, -4, -1, -3, -3, -4, -4, 3, 2, -3, 1, 0, -3, -2, -1, -3, -1, 4]
    assert pssm.all_scores[3, PSSM.all_letters.index("V")] == 4
    assert pssm.observed[3, PSSM.amino_acids.index("V")] == pytest.approx(20 / 42)
    assert pssm.frequencies[3, 0] == pytest.approx(0.05991818109361736)
    assert pssm.information[3] == pytest.approx(0.32, abs=0.005)
    assert (numpy.asarray(pssm) == pssm.scores).all()


def test_the_scores_are_viewed_in_place_and_cannot_be_changed(pssm):
    assert numpy.shares_memory(pssm.all_scores, numpy.asarray(pssm._record.scores))
    for array in (pssm.scores, pssm.all_scores, pssm.frequencies, pssm.information):
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 0


@pytest.mark.parametrize("form", ["asn1", "binary"])
def test_files_and_pickles_keep_it(pssm, form):
    pssm.write("file", form)
    assert PSSM.read("file") == pickle.loads(pickle.dumps(pssm)) == pssm != PSSM.read(CHECKPOINT)


def test_it_is_written_as_a_table_and_for_numpy(pssm):
    pssm.write(text := io.StringIO(), "ascii")
    pssm.write("scores.npy", "npy")
    assert text.getvalue() == str(pssm)
    assert (numpy.load("scores.npy") == pssm.scores).all()
    with pytest.raises(OptionError, match="format must be one of"):
        pssm.write("other", "xml")


def test_a_file_without_scores_gets_those_of_its_own_matrix():
    pssm = PSSM.from_alignment(ROWS, matrix="PAM30")
    assert PSSM.read(io.StringIO(asn1_text(pssm._record._replace(scores=None)))) == pssm != PSSM.from_alignment(ROWS)
