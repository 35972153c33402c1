from pathlib import Path

import pytest

from support.command import run_cyblast
from support.indexed import make

TEXT = ">gi|7|lcl|a one\1gi|8|lcl|b two\nACGTTGCA\n>c\nGGGA\n"


@pytest.mark.parametrize(
    ("legacy", "modern"),
    [
        ("-s 'c b' -l 3 -c -o stdout", "-entry c,b -line_length 3 -ctrl_a"),
        ("-s b -L 2,0 -S 2 -t T -p F", "-entry b -range 2- -strand minus -target_only"),
        ("-s a -L '0 3' -D 0 -I F -c F", "-entry a -range 1-3"),
        ("-i ids -L0,0", "-entry c"),
        ("-i ids -L 2,3", "-entry c -range 2-3"),
        ("-D 1", "-entry all"),
        ("-D 2", "-entry all -outfmt %g"),
        ("-D 3", "-entry all -outfmt %a"),
        ("-I", "-info"),
        ("-s c -T", "-entry c -outfmt 'NCBI Taxonomy id: %T; Common name: %L; Scientific name: %S'"),
    ],
)
def test_flags_mean_those_of_blastdbcmd(legacy, modern, capfd):
    make(TEXT, dbtype="nucl", blastdb_version=4)
    Path("ids").write_text("c\n")
    outcome = run_cyblast(f"fastacmd -d db {legacy}", capfd)
    assert outcome == run_cyblast(f"blastdbcmd -db db {modern}", capfd)
    assert outcome.code == 0


@pytest.mark.parametrize(("flags", "message"), [("-d db", "exactly one of"), ("-s a -L 5", "start,stop")])
def test_bad_flags(flags, message, capfd):
    code, _, err = run_cyblast(f"fastacmd {flags}", capfd)
    assert (code, message in err) == (1, True)
