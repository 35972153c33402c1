import pytest

from cyblast.api.reports.display import TEXT, XML, XML2, Display
from cyblast.api.settings import resolve
from cyblast.core.hits.alignments import Alignments


def shown(program, style, masks, query, subject, strand=1, **options):
    """An HSP that begins at the third letter of a query, and at the sixth of a subject."""
    display, alignments = Display(resolve(program, options, pytest.fail), style), Alignments()
    alignments.append(0, 100, 2, 5, query, subject, 50, 23.86, 1.5e-7, strand)
    display.set_query(100, masks)
    return display.hsp(alignments, 0, 0, 100)


@pytest.mark.parametrize(
    ("style", "row", "midline"),
    [(TEXT, "mKuj-*AI", "MK+  * +"), (XML, "MKXX-XAI", "MK + * +"), (XML2, "MKuj-*AI", "MK + * +")],
)
def test_formats_differ_in_masks_and_positives(style, row, midline):
    hsp = shown("blastp", style, {0: [(0, 3), (4, 7)]}, "MKUJ-*AI", "MKCLH*-V")
    assert hsp == (row, midline, "MKCLH*-V", 5, 3, 9, 6, 12, 0, 0)


def test_blastn_runs_the_subject_backward_and_has_no_masks_in_xml():
    assert shown("blastn", TEXT, {0: [(3, 5)]}, "ACGT", "ACTT", -1) == ("AcgT", "|| |", "ACTT", 3, 3, 6, 9, 6, 0, 0)
    assert shown("blastn", XML, {0: [(3, 5)]}, "ACGT", "ACTT", -1).query_row == "ACGT"


def test_coordinates_and_masks_count_along_the_whole_query():
    hsp = shown("blastp", TEXT, {0: [(13, 14)]}, "MKV", "MKV", query_loc=(11, 50))
    assert (hsp.query_row, hsp.query_start, hsp.query_end) == ("MkV", 13, 15)
