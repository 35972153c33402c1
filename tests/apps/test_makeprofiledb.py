from pathlib import Path

import pytest

from cyblast.api import rpsblast
from support.command import run_cyblast
from support.profiles import QUERIES, WITH_SCORES


def test_pssms_with_one_id_are_named_by_their_titles(capfd):
    Path("twin").write_text(WITH_SCORES[1].read_text().replace("P2", "P1", 1))
    Path("list").write_text(f"{WITH_SCORES[0]} twin")
    code, _, err = run_cyblast("makeprofiledb -in list -out made", capfd)
    assert code == 0
    assert "named by the first word of its title" in err
    first, second, *_ = rpsblast(QUERIES, "made", evalue=1e-5)
    assert [first[0].id, second[0].id] == [first.id, second.id]


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [("list", " ", "names no PSSM file"), ("list", "\0", "NUL byte"), ("made.aux", "pssm", "would be replaced")],
)
def test_an_unusable_list_is_refused(name, content, cause, capfd):
    Path(name).write_text(content)
    code, _, err = run_cyblast(f"makeprofiledb -in {name} -out made", capfd)
    assert (code, cause in err) == (1, True)
