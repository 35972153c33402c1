from cyblast.core.letters.random_bases import draws


def test_seeded_draws_are_those_of_blast():
    assert draws(5, seed=13) == [2029743264, 970008625, 171970603, 911644838, 1753980067]
    assert draws(4, seed=1500) == [2083246965, 1222593415, 1250128880, 1179863735]


def test_unseeded_draws_are_those_of_blast():
    assert [number & 3 for number in draws(12)] == [1, 0, 1, 1, 0, 1, 3, 2, 0, 1, 2, 1]
