import pytest

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.letters.alphabet import encode
from cyblast.core.options import RELEASES, SearchOptions
from cyblast.core.seeding.words import WordRule
from support.seeding import words_of


def rule(**options):
    return WordRule(SearchOptions(**options), scoring_system())


def test_scores_against_the_fifteen_classes():
    scores = [rule(word_size=6).score(*encode("A" + member)) for member in "SILKEAGBPNFYHCW"]
    assert scores == [71, -70, -147, -113, -92, 429, 17, -191, -89, -167, -241, -192, -177, -45, -276]


@pytest.mark.parametrize(("release", "counts"), [("2.12", [28, 28, 16, 11]), ("2.17", [28, 16, 16, 11])])
def test_the_alphabet_follows_word_size_and_release(release, counts):
    assert [rule(word_size=size, release=RELEASES[release]).class_count for size in (4, 5, 6, 7)] == counts


def test_hit_probability_of_single_letters():
    tryptophan = scoring_system().background_frequencies[encode("W")[0]]
    assert rule(word_size=1, threshold=11).hit_probability() == pytest.approx(tryptophan**2)


def test_words_without_a_positive_letter_are_noticed_unless_masked():
    query = "MKTAYIAKQRXXXQISFVKSHF"
    assert not words_of([query]).all_score_positive
    assert words_of([query], masks={0: [(11, 12)]}).all_score_positive
