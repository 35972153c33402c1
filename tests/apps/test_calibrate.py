import json
from pathlib import Path

import pytest

from support.command import run_cyblast

COMMAND = "calibrate -reward 1 -penalty -3 -gapopen 2 -gapextend 2 -precision 0.02"


def test_the_table_and_the_file_agree_on_any_number_of_threads(capfd):
    code, out, err = run_cyblast(f"{COMMAND} -seed 5 -json", capfd)
    entries = json.loads(out)
    assert (code, err, entries["version"]) == (0, "", 1)
    assert all(0 < entries[f"{key}_error"] < 1 for key in ("lambda", "K", "alpha", "beta"))
    _, table, _ = run_cyblast(f"{COMMAND} -seed 5 -num_threads 3 -plot lambda.png", capfd)
    assert f"lambda  {entries['lambda']:.3f} +/-" in table and table.count("chosen") == 1
    assert Path("lambda.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-matrix mine -out mine", "also an input"),
        ("-matrix mine -plot lambda", "-plot"),
        ("-matrix absent", "none of that name"),
    ],
)
def test_mistakes_are_refused_before_the_simulation(flags, message, capfd):
    Path("mine").write_text("kept")
    code, _, err = run_cyblast(f"calibrate {flags}", capfd)
    assert code == 1 and message in err and Path("mine").read_text() == "kept"
