import pytest

from cyblast.core.options import Template
from cyblast.core.seeding.na_word_rule import TEMPLATES, word_rule
from support.nucleotides import options_of


@pytest.mark.parametrize(
    ("word_size", "batch_size", "width"),
    [
        (4, 10**6, 4),
        (7, 249, 6),
        (7, 250, 7),
        (11, 11_999, 8),
        (11, 12_000, 10),
        (11, 180_000, 11),
        (28, 8499, 8),
        (28, 8500, 11),
        (28, 300_000, 12),
    ],
)
def test_the_width_follows_the_batch(word_size, batch_size, width):
    assert word_rule(options_of(word_size=word_size), batch_size, batch_size).width == width


def test_only_small_tables_of_early_positions_are_compact():
    assert word_rule(options_of(), 11_000, 32_767).compact
    assert not word_rule(options_of(), 11_000, 32_768).compact
    assert not word_rule(options_of(), 12_000, 12_000).compact
    assert not word_rule(options_of(word_size=8), 32_767, 32_767).compact


def test_a_template_is_a_word_of_its_whole_length():
    rule = word_rule(options_of(word_size=12, template=Template("coding_and_optimal", 21)), 100, 100)
    assert (rule.size, rule.width, rule.compact, rule.templates) == (21, 21, False, TEMPLATES[12, 21])


def test_templates_have_their_weight_and_length():
    for shape, templates in TEMPLATES.items():
        assert [(template.count("1"), len(template)) for template in templates] == [shape, shape]


def test_the_window_limits_the_off_diagonal_range():
    assert word_rule(options_of(window_size=15, off_diagonal_range=9), 100, 100).off_diagonal_range == 4
    assert word_rule(options_of(window_size=5, off_diagonal_range=9), 100, 100).off_diagonal_range == 0
