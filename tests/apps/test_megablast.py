import pytest

from cyblast.apps.failures import UsageError
from cyblast.apps.megablast import translate

DEFAULTS = {
    **{"task": "megablast", "reward": 1, "penalty": -3, "dust": True, "soft_masking": False, "max_target_seqs": 500},
    **{"xdrop_ungap": 10, "xdrop_gap": 20, "xdrop_gap_final": 50},
}


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("-p 0 -s 0 -t 0 -N 1 -n F -H 0 -f T -M 1000 -R F", {}),
        ("-p 98.5 -s 40 -H 1", {"perc_identity": 98.5, "min_raw_gapped_score": 40, "max_hsps": 1}),
        ("-t 21 -N 2", {"template_length": 21, "template_type": "coding_and_optimal", "word_size": 11}),
        ("-t 16 -W 12", {"template_length": 16, "template_type": "coding", "word_size": 12}),
        ("-n -G 3 -Z 70", {"no_greedy": True, "gapopen": 3, "gapextend": 2, "xdrop_gap_final": 70}),
    ],
)
def test_flags_become_options(flags, options):
    job = translate(flags.split())
    assert (job.program, job.options) == ("blastn", DEFAULTS | options)


@pytest.mark.parametrize(("flags", "number"), [("-D 2", 0), ("-D 2 -m 8", 6), ("-D 3", 7), ("-D 4", 8), ("-D 5", 9)])
def test_the_kind_of_output(flags, number):
    assert translate(flags.split()).report.format == number


@pytest.mark.parametrize("flags", ["-D 0", "-D 1", "-R T", "-Q masked.fa"])
def test_what_is_missing_is_refused_by_name(flags):
    with pytest.raises(UsageError, match=f"{flags[:2]}.* is not supported"):
        translate(flags.split())
