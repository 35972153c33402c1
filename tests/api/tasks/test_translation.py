import pytest
from Bio.Data.CodonTable import unambiguous_dna_by_id

from cyblast.api.errors import OptionError
from cyblast.api.settings import resolve
from cyblast.api.tasks.translation import genetic_code
from cyblast.core.options import Linking

UNGAPPED = {"ungapped": True, "comp_based_stats": 0}


def options(program, **given):
    return resolve(program, given, pytest.fail).options


@pytest.mark.parametrize("number", [*range(1, 7), *range(9, 17), *range(21, 32), 33])
def test_genetic_codes_equal_those_of_biopython(number):
    table = unambiguous_dna_by_id[number].forward_table
    codons = (a + b + c for a in "TCAG" for b in "TCAG" for c in "TCAG")
    assert genetic_code("db_gencode", number) == "".join(table.get(codon, "*") for codon in codons)


def test_each_side_has_its_own_code():
    standard, mold = genetic_code("", 1), genetic_code("", 4)
    assert options("blastx", query_gencode=4, strand="minus").translation == (mold, None, (-1,), 0)
    assert options("tblastn", db_gencode=4).translation == (None, mold, (1, -1), 0)
    assert options("tblastx", db_gencode=4).translation == (standard, mold, (1, -1), 0)


@pytest.mark.parametrize(
    ("program", "given", "expected"),
    [
        ("blastx", {}, Linking(40, 0.1)),
        ("tblastn", {"max_intron_length": 4}, None),
        ("tblastn", {"max_intron_length": 5}, Linking(1, 0.1)),
        ("tblastn", {"max_intron_length": 500, "sum_stats": False}, None),
        ("blastx", {**UNGAPPED, "max_intron_length": 4}, Linking(0, 0.5)),
        ("blastx", {**UNGAPPED, "max_intron_length": 500}, Linking(166, 0.5)),
        ("tblastx", {"max_intron_length": 0}, Linking(0, 0.5)),
        ("blastn", {"sum_stats": True}, Linking(0, 0.5)),
        ("blastn", {"ungapped": True}, None),
        ("blastp", UNGAPPED, None),
    ],
)
def test_linking(program, given, expected):
    assert options(program, **given).linking == expected


def test_frame_shifts_turn_composition_statistics_off():
    shifting = options("blastx", frame_shift_penalty=15)
    assert (shifting.translation.frame_shift_penalty, shifting.composition_mode) == (15, 0)


@pytest.mark.parametrize(
    ("program", "given", "message"),
    [
        ("blastx", {"query_gencode": 7}, "query_gencode 7 is not a genetic code; the known ones are 1, 2, .* 6, 9"),
        ("tblastx", {"db_gencode": 0}, "db_gencode 0 is not a genetic code"),
        ("blastx", {"db_gencode": 1}, "db_gencode is not an option of blastx, only of tblastn, tblastx"),
        ("tblastx", {"gapopen": 11}, "gapopen is not an option of tblastx"),
        ("tblastx", {"max_intron_length": 1}, "max_intron_length must be 0 for tblastx"),
        ("tblastx", {"word_size": 6, "release": "2.12"}, "word_size must be at most 5 for tblastx"),
        ("tblastn", {"task": "blastx-fast"}, "task must be one of tblastn, tblastn-fast"),
        ("blastx", {"frame_shift_penalty": 15, "ungapped": True}, "frame_shift_penalty .* with ungapped"),
        ("blastx", {"frame_shift_penalty": 15, "use_sw_tback": True}, "frame_shift_penalty .* with use_sw_tback"),
        ("tblastn", {"frame_shift_penalty": 15, "comp_based_stats": 2}, "frame_shift_penalty .* comp_based_stats 2"),
    ],
)
def test_impossible_choices_are_explained(program, given, message):
    with pytest.raises(OptionError, match=message):
        options(program, **given)
