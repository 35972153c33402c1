import os
from pathlib import Path

import pytest

from cyblast.api import OptionError, blastp, make_database, write_report
from cyblast.api.overwrites import protect_inputs
from support.examples import QUERY


@pytest.fixture(autouse=True)
def files():
    Path("q.fa").write_text(f">q\n{QUERY}\n")
    Path("ids").write_text("q\n")
    make_database("q.fa", "store/db", dbtype="prot", parse_seqids=True)


def test_a_database_is_followed_through_aliases_lists_and_links():
    Path("some.pal").write_text("DBLIST store/db\nSEQIDLIST ids\n")
    os.rename("store/db.phr", "headers")
    os.symlink("../headers", "store/db.phr")
    for output in ("ids", "headers", "store/db.pos"):
        with pytest.raises(OptionError, match=f"the output file {output} is also an input"):
            protect_inputs(output, databases=["some"])


def test_a_report_may_be_named_after_its_database_and_inputs_may_be_missing():
    Path("store/db.out").write_text("an older report")
    protect_inputs("store/db.out", ["q.fa", "missing", None, (9606,)], ["store/db", "missing"])
    with pytest.raises(OptionError):
        protect_inputs("store/db.out", [Path("store/db.out")])


def test_standard_output_may_not_be_appended_to_an_input():
    former = os.dup(1)
    with open("q.fa", "a") as stream:
        os.dup2(stream.fileno(), 1)
    try:
        with pytest.raises(OptionError, match="standard output is also an input"):
            protect_inputs("-", ["q.fa"])
    finally:
        os.dup2(former, 1)
        os.close(former)


@pytest.mark.parametrize("out", ["q.fa", "ids", "store/db.pot"])
def test_python_too_refuses_to_write_a_report_over_an_input(out):
    before = Path(out).read_bytes()
    with pytest.raises(OptionError, match="also an input"):
        write_report((result for result in blastp("q.fa", "store/db", seqidlist="ids")), out)
    assert Path(out).read_bytes() == before
