import shlex

import pytest

from cyblast.api import BlastpOptions
from cyblast.apps.arguments import parse_arguments
from cyblast.apps.failures import UsageError
from cyblast.apps.flags import PROGRAMS


def parse(command):
    return parse_arguments(PROGRAMS["blastp"], shlex.split(command))


def test_every_option_is_a_flag():
    assert BlastpOptions.__annotations__.keys() - PROGRAMS["blastp"].flags.keys() == {"release"}


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("-evalue=1E-20 -word_size +3 --", {"evalue": 1e-20, "word_size": 3}),
        ("-xdrop_gap -.5 -query - -out -h", {"xdrop_gap": -0.5, "query": "-", "out": "-h"}),
        (
            "-ungapped -soft_masking Y -lcase_masking=true",
            {"ungapped": True, "soft_masking": True, "lcase_masking": True},
        ),
        ("-seg '10 1.8 2' -query_loc 5-50", {"seg": (10, 1.8, 2.0), "query_loc": (5, 50)}),
        ("-seg no -comp_based_stats True", {"seg": False, "comp_based_stats": 2}),
        ("-comp_based_stats yes", {"comp_based_stats": 0}),
        ("-taxids '9606, 10090,'", {"taxids": (9606, 10090)}),
        ("-db x -help -nonsense", {"help": True}),
    ],
)
def test_spellings(command, expected):
    assert parse(command) == expected


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("-eval 1", 'Unknown argument: "eval"; did you mean -evalue'),
        ("--query q.fa", "did you mean -query"),
        ("-outfmt 6 qseqid", "'qseqid' belongs to no flag"),
        ("-evalue 1 -evalue 1", "-evalue is given more than once"),
        ("-evalue", "-evalue needs a value"),
        ("-evalue nan", "-evalue 'nan': expected a number"),
        ("-dbsize 1e6", "expected an integer"),
        ("-word_size 1_0", "expected an integer"),
        ("-soft_masking on", "expected true or false"),
        ("-seg Yes", "expected yes, no, or three numbers"),
        ("-ungapped=false", "-ungapped takes no value"),
        ("-comp_based_stats 2u", "not supported"),
        ("-subject_loc 1-5 -db x", "-db cannot be combined with -subject_loc"),
        ("-max_target_seqs 5 -num_descriptions 5", "cannot be combined with -max_target_seqs"),
        ("-mt_mode 1", "-mt_mode requires -num_threads"),
        ("-taxids 9606,human", "expected integers with commas"),
        ("-taxids 9606 -negative_gilist gis", "cannot be combined with"),
        ("-seqidlist ids -subject s.fa", "-seqidlist cannot be combined with -subject"),
        ("-sorthits 5", "from 0 to 4"),
        ("-remote", "-remote is not supported"),
    ],
)
def test_mistakes(command, message):
    with pytest.raises(UsageError, match=message):
        parse(command)
