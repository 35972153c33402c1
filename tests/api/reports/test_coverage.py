import random

import pytest

from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.reports.coverage import coverage
from cyblast.api.reports.report import ReportOptions, SearchInfo
from cyblast.api.reports.tabular import TabularReport
from cyblast.api.settings import resolve
from cyblast.api.subjects import read_subjects
from support.examples import handmade_batch


def coverages(hsps):
    """qcovs and qcovus of a query of 100 letters."""
    settings = resolve("blastn", {}, pytest.fail)
    subjects = read_subjects(
        ["A" * 100], location=None, lcase_masking=False, parse_deflines=False, warn=print, molecule=NUCLEOTIDE
    )
    report = TabularReport(ReportOptions(6, "qcovs qcovus"), SearchInfo("blastn", settings, subjects), pytest.fail)
    (row,) = set(b"".join(report.format(handmade_batch(settings, subjects, hsps))).splitlines())
    return tuple(map(int, row.split()))


def test_coverage_is_rounded_but_never_up_to_100():
    assert [coverage(covered, 1000) for covered in (4, 5, 985, 999, 1000)] == [0, 1, 99, 99, 100]


def test_each_subject_letter_serves_only_its_first_hsp():
    for seed in range(200):
        rng = random.Random(seed)
        hsps, covered, partners = [], set(), {}
        for _ in range(rng.randint(1, 8)):
            query, subject, length, strand = (
                rng.randrange(80),
                rng.randrange(40),
                rng.randint(1, 20),
                rng.choice((1, -1)),
            )
            hsps.append((0, query, subject, "A" * length, "A" * length, strand))
            covered.update(range(query, query + length))
            partners = dict(zip(range(subject, subject + length)[::strand], range(query, 100), strict=False)) | partners
        assert coverages(hsps) == (len(covered), len(set(partners.values()))), seed


def test_parts_are_mapped_through_gaps():
    first = (0, 0, 0, "AAAA", "AAAA")
    assert coverages([first, (0, 50, 0, "AAAAAAAAAA", "AA--AAAA-A")]) == (14, 8)


def test_a_part_that_ends_opposite_a_gap_is_left_out():
    first = (0, 0, 0, "AAAA", "AAAA")
    assert coverages([first, (0, 50, 0, "AAA--AAAAA", "AAAAAAAAAA")]) == (12, 4)
