import pytest

from cyblast.api import OptionError, calibrate, calibrate_directly
from cyblast.api.records import Progress
from cyblast.api.statistics import ungapped_parameters


def test_megablasts_linear_gap_costs_are_understood():
    reports = []
    found = calibrate(reward=1, penalty=-2, gapopen=0, gapextend=0, precision=0.02, progress=reports.append)
    assert (found.lambda_, found.K) == (
        pytest.approx(1.28, rel=0.03),
        pytest.approx(0.46, rel=0.3),
    )  # as BLAST+ has them
    assert reports[-1] == Progress(done=found.pairs // 8, total=found.pairs // 8)


def test_other_frequencies_give_other_statistics():
    system = {
        "matrix": {(a, b): 1 if a == b else -3 for a in "ACGT" for b in "ACGT"},
        "frequencies": {"A": 7, "C": 3, "G": 3, "T": 7},
    }
    found = calibrate_directly(**system, gapopen=30, gapextend=5, length=300, pairs=2000)
    assert found.lambda_ == pytest.approx(ungapped_parameters(**system).lambda_, rel=0.08) and found.lambda_ < 1.3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "give either a matrix, or a reward and a penalty"),
        ({"reward": 1, "penalty": -2}, "no default gap costs"),
        ({"matrix": "PAM30", "gapextend": 0}, "gapextend at least 1"),
        (
            {"reward": 5, "penalty": -1, "gapopen": 5, "gapextend": 5},
            "cannot be calibrated: the expected score .* is 0.5",
        ),
        ({"matrix": "PAM30", "sead": 1}, "did you mean seed"),
        ({"matrix": "PAM30", "precision": 0}, "precision must be from"),
    ],
)
def test_what_cannot_be_calibrated_is_refused_with_the_reason(options, message):
    with pytest.raises(OptionError, match=message):
        calibrate(**options)
