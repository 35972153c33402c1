import os
from pathlib import Path

import pytest

from cyblast.api import PSSM, OptionError, PssmError, make_profile_database, rpsblast
from support.profiles import QUERIES, STORED, WITH_SCORES, WITHOUT_SCORES


def edited(source, old, new):
    assert old in source.read_text()
    Path("edited").write_text(source.read_text().replace(old, new, 1))
    return "edited"


def test_the_files_are_those_of_blast():
    make_profile_database(WITHOUT_SCORES, "made", threshold=11, blastdb_version=4)
    for extension in (".aux", ".rps", ".freq", ".loo", ".psq"):
        assert Path(f"made{extension}").read_bytes() == STORED.with_suffix(extension).read_bytes(), extension


def test_a_stated_threshold_holds_unless_it_is_forced():
    stating = edited(WITH_SCORES[0], "} } }, params", "}, wordScoreThreshold { 12, 10, 0 } } }, params")

    def words(pssm, **options):
        make_profile_database(pssm, "made", **options)
        return Path("made.loo").read_bytes()

    assert words(stating) == words(WITH_SCORES[0], threshold=12) != words(WITH_SCORES[0]) == words(stating, force=True)


@pytest.mark.parametrize(
    ("source", "old", "new", "message"),
    [
        (WITHOUT_SCORES[1], "", "", "Scaling factors do not match: it has 100"),
        (WITH_SCORES[1], "BLOSUM62", "PAM30", "Score matrix does not match"),
        (WITH_SCORES[1], "gapOpen 11", "gapOpen 10", "Gap open penalties do not match"),
    ],
)
def test_pssms_must_agree_and_a_failure_spares_the_old_database(source, old, new, message):
    make_profile_database(WITH_SCORES[:1], "made")
    odd = edited(source, old, new)
    before = {name: Path(name).read_bytes() for name in os.listdir()}
    with pytest.raises(PssmError, match=f"edited: {message}"):
        make_profile_database([WITH_SCORES[0], odd], "made")
    assert {name: Path(name).read_bytes() for name in os.listdir()} == before


@pytest.mark.parametrize("options", [{"scale": 0}, {"scale": 10**4}, {"threshold": 0}, {"max_smp_vol": 0}])
def test_impossible_options(options):
    with pytest.raises(OptionError, match=next(iter(options))):
        make_profile_database(WITH_SCORES, "made", **options)


def test_nothing_is_left_of_a_replaced_database():
    make_profile_database(WITH_SCORES, "made", max_smp_vol=1)
    make_profile_database([PSSM.read(WITH_SCORES[0])], "made")
    assert not list(Path().glob("made.0*"))
    assert next(rpsblast(QUERIES, "made", evalue=1e-5))[0].id == "P1"
