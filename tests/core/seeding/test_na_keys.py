import random

import pytest

from cyblast.core.seeding.na_keys import KeyMaker
from cyblast.core.seeding.na_word_rule import TEMPLATES

CODES = bytes(random.Random(0).choices(range(4), k=203))


def number(codes):
    return sum(code << 2 * place for place, code in enumerate(codes))


@pytest.mark.parametrize("span", [4, 11, 14])
@pytest.mark.parametrize("stride", [1, 2, 4, 13])
def test_a_key_with_room_is_the_word_itself(span, stride):
    for start in range(5):
        words = [CODES[position : position + span] for position in range(start, len(CODES) - span + 1, stride)]
        assert KeyMaker(span, 28).keys(CODES, start, stride) == [number(word) for word in words]


@pytest.mark.parametrize("span", [9, 16])
def test_a_hashed_key_depends_on_the_word_alone(span):
    maker = KeyMaker(span, 14)
    keys = maker.keys(CODES, 0, 1)
    assert maker.hashes
    assert keys == [maker.keys(CODES[start : start + span], 0, 1)[0] for start in range(len(keys))]
    assert max(keys) < 2**14
    assert len(set(keys)) > 0.95 * len(keys)


@pytest.mark.parametrize(("weight", "length"), TEMPLATES)
def test_the_keys_of_a_pair_of_templates_alternate(weight, length):
    templates = TEMPLATES[weight, length]
    expected = [
        number([*(CODES[start + offset] for offset in range(length) if template[offset] == "1"), index])
        for start in range(3, len(CODES) - length + 1)
        for index, template in enumerate(templates)
    ]
    assert KeyMaker(length, 0, templates).keys(CODES, 3, 1) == expected
    assert KeyMaker(length, 0, templates[:1]).keys(CODES, 3, 1) == expected[::2]
