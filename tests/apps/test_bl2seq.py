import shlex

import pytest

from cyblast.apps.bl2seq import translate
from cyblast.apps.failures import UsageError


def test_its_own_letters():
    job = translate(shlex.split("-p blastn -i a -j b -m T -I 2,30 -J 0,90 -d 1e6 -a both.asn"))
    assert (job.query, job.subject, job.db, job.copies[0].out) == ("a", "b", None, "both.asn")
    expected = {"task": "megablast", "query_loc": (2, 30), "subject_loc": (1, 90), "dbsize": 10**6}
    assert expected.items() <= job.options.items()


def test_a_table(cyblast):
    code, out, err = cyblast("bl2seq -p blastp -i q.fa -j s.fa -D 1 -e 1e-5")
    assert (code, err) == (0, "")
    assert "\nq\ts\t55.05\t109\t42\t2\t1\t106\t1\t105\t" in out


@pytest.mark.parametrize(
    ("flags", "message"),
    [("-i a", "-j is required"), ("-i a -j b -A", "never fetched"), ("-i a -j b -m T", "-m does not apply to blastp")],
)
def test_refusals(flags, message):
    with pytest.raises(UsageError, match=message):
        translate(["-p", "blastp", *flags.split()])
