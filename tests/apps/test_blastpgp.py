from pathlib import Path

import pytest

from cyblast.api import PSSM
from cyblast.apps.blastpgp import translate
from support.examples import PROTEINS
from support.pssms import PIECE


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("", {"seg": False}),
        ("-F T -j 3 -h 0.01 -c 9", {"seg": True, "num_iterations": 3, "inclusion_ethresh": 0.01, "pseudocount": 9}),
        ("-t 1 -N 20 -S 5 -H 50", {"comp_based_stats": 1, "gap_trigger": 20, "query_loc": (5, 50)}),
        ("-i q.fa -B a.aln -Q table", {"in_msa": "a.aln", "out_ascii_pssm": "table"}),
        ("-p patseedp -k pattern", {"phi_pattern": "pattern"}),
    ],
)
def test_flags_become_options(flags, options):
    assert options.items() <= translate(["-d", "x", *flags.split()]).options.items()


def test_a_binary_checkpoint_repeats_the_second_round(cyblast):
    search = f"blastpgp -i {PIECE} -d {PROTEINS} -m 8"
    both = cyblast(f"{search} -j 2 -C saved -u 2").out
    assert Path("saved").read_bytes().startswith(b"\x30\x80")
    assert len(PSSM.read("saved")) == 40
    assert both == cyblast(search).out + cyblast(f"{search} -R saved -q 2").out


@pytest.mark.parametrize("flags", ["-p seedp", "-R a -B b"])
def test_starts_that_do_not_fit_are_refused(cyblast, flags):
    code, _, err = cyblast(f"blastpgp -i q.fa -d s.fa {flags}")
    assert code == 1
    assert "-k" in err
