import json
from pathlib import Path

import pytest

from cyblast.api import Calibration, OptionError
from support.examples import ROOT

# Written with format version 1. It must always open, so it is never regenerated.
STORED = ROOT / "examples/blosum62-7-3.json"


def test_a_stored_calibration_opens_whole_and_is_saved_as_it_was():
    calibration = Calibration.read(STORED)
    assert (calibration.lambda_, calibration.estimate.islands, len(calibration.by_cutoff)) == (
        0.2770373497398953,
        40014,
        29,
    )
    assert repr(calibration) == "<Calibration of BLOSUM62 with gap costs 7/3: lambda 0.277, K 0.0598>"
    calibration.write("copy.json")
    assert Path("copy.json").read_text() == STORED.read_text()


def test_a_file_saved_again_on_windows_opens():
    Path("copy.json").write_bytes(STORED.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert Calibration.read("copy.json") == Calibration.read(STORED)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"format": "other"}, "mine.json is not a calibration"),
        ({"version": 2}, "mine.json has format version 2, and this cyblast reads version 1"),
        ({"lambda": -0.2}, 'mine.json is damaged: "lambda" must be from'),
        ({"K": "much"}, "mine.json is damaged"),
        ({"K_error": None}, '"K_error" must be a number'),
        ({"gapopen": 7.5}, '"gapopen" must be a whole number'),
        ({"scores": [[1]]}, '"scores" must have 27 rows'),
        ({"by_cutoff": [{}]}, "the key 'cutoff' is missing"),
    ],
)
def test_a_damaged_file_is_refused_with_the_cause(change, message):
    Path("mine.json").write_text(json.dumps(json.loads(STORED.read_text()) | change))
    with pytest.raises(OptionError, match=message):
        Calibration.read("mine.json")


def test_a_truncated_file_is_refused_with_the_line():
    Path("mine.json").write_text("\n".join(STORED.read_text().splitlines()[:30]))
    with pytest.raises(OptionError, match=r"mine\.json, line 30"):
        Calibration.read("mine.json")


def test_the_plot_has_a_point_for_each_cutoff():
    calibration = Calibration.read(STORED)
    (axes,) = calibration.plot("lambda.svg").axes
    assert list(axes.lines[0].get_ydata()) == [row.lambda_ for row in calibration.by_cutoff]
    assert "<svg" in Path("lambda.svg").read_text()
