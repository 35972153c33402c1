from pytest import approx

from cyblast.api.scoring.matrices import scoring_system
from cyblast.core.profiles.msa_columns import ColumnStatistics
from support.pssms import entry, msa_of

WORKED = ("MKWVTFISLL", "MKWLTF-SLL", " RWVSYIALV", "  FITFLSI ")


def columns_of(*rows, pseudocounts=0):
    return ColumnStatistics(msa_of(*rows), scoring_system(), pseudocounts)


def test_the_figures_are_those_of_blast_plus():
    columns = columns_of(*WORKED)
    figures = list(zip(columns.row_counts, columns.block_sizes, columns.sigmas, strict=True))
    assert (figures[0], figures[3]) == ((2, 10, 12), (4, 7, 16))
    assert [entry(columns.observed, 3, letter) for letter in "ILV"] == approx([13 / 42, 9 / 42, 20 / 42])
    assert entry(columns.observed, 6, "I") == approx(0.4872090476190476)  # with its share of a gap
    targets = [entry(columns.frequencies, column, "A") for column in (0, 3, 6)]
    assert targets == approx([0.0564418841931, 0.05991818109361736, 0.05512090224661436], rel=1e-12)


def test_fewer_pseudocounts_give_the_observed_letters_more_weight():
    few, many = (entry(columns_of(*WORKED, pseudocounts=count).frequencies, 3, "V") for count in (1, 100))
    assert few > many


def test_columns_that_only_the_query_covers_and_its_x_get_no_frequencies():
    frequencies = columns_of("MKXV", " RWI").frequencies
    assert [entry(frequencies, column, "A") > 0 for column in range(4)] == [False, True, False, True]


def test_without_the_query_one_row_covers_a_column():
    msa = msa_of("MKXV", " RWI")
    msa.ignore_query()
    columns = ColumnStatistics(msa, scoring_system())
    assert columns.row_counts == [0, 1, 1, 1]
    assert entry(columns.observed, 2, "W") == 1
    assert entry(columns.frequencies, 2, "W") > 0.3
