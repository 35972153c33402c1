"""The limits here are those at which the masks in BLAST+'s own reports change."""

import random
from pathlib import Path

import pytest

from cyblast.api import DatabaseError, blastn
from cyblast.api.repeats import RepeatLibrary
from cyblast.api.settings import resolve
from support.command import run_cyblast
from support.nucleotides import block_of, random_dna, reverse_complement

RNG = random.Random(3)
REPEAT, OTHER_REPEAT, UNIQUE = (random_dna(RNG, 900) for _ in range(3))


def write_library(*repeats):
    Path("library.fa").write_text("".join(f">repeat\n{letters}\n" for letters in repeats))
    return "library.fa"


def masks(query, lower_case=(), library=(REPEAT, OTHER_REPEAT), **options):
    repeats = RepeatLibrary(write_library(*library), resolve("blastn", options, pytest.fail), pytest.fail)
    return repeats.masked(block_of([query], {0: lower_case})).scored(0)[1]


def mismatched(letters):
    return reverse_complement(letters)[::-1]


def seedless(letters):
    return "".join(mismatched(letter) if at % 8 == 6 else letter for at, letter in enumerate(letters))


def test_a_repeat_needs_a_score_of_26():
    assert (masks(REPEAT[:25]), masks(REPEAT[:26])) == ([], [(0, 26)])


@pytest.mark.parametrize(
    ("drop", "query"),
    [
        (26, lambda n: seedless(REPEAT[100 - n : 200 - n]) + mismatched(REPEAT[200 - n : 200]) + REPEAT[200:212]),
        (21, lambda n: REPEAT[:25] + "N" * n + seedless(REPEAT[25 + n : 200])),
        (63, lambda n: REPEAT[:150] + "N" * n + seedless(REPEAT[150 + n : 400])),
    ],
    ids=["ungapped", "gapped", "final"],
)
def test_each_extension_crosses_a_drop_up_to_its_limit(drop, query):
    tail = mismatched(REPEAT[212]) * 2 + seedless(REPEAT[212:300]) if drop == 26 else ""
    within, beyond = (sum(b - a for a, b in masks(query(n) + tail, dust=False)) for n in (drop, drop + 1))
    assert within > beyond + 50


@pytest.mark.parametrize(("gap", "expected"), [(3, [(0, 103)]), (4, [(0, 50), (54, 104)])])
def test_gaps_of_three_letters_are_bridged(gap, expected):
    assert masks(REPEAT[:50] + "N" * gap + reverse_complement(OTHER_REPEAT[:50])) == expected


def test_bridges_join_masks_of_any_kind_but_only_in_a_query_with_a_repeat():
    rest, lower_case = "N" * 20 + "GCTGCATCGGTC" + "A" * 20 + "CTGCATG", [(72, 75), (76, 79)]
    assert masks(REPEAT[:50] + rest, lower_case) == [(0, 50), (72, 102)]
    assert masks(UNIQUE[:50] + rest, lower_case) == lower_case


def test_other_masks_do_not_hide_a_repeat():
    assert masks(REPEAT[:50], [(at, at + 1) for at in range(0, 50, 8)], soft_masking=False) == [(0, 50)]


@pytest.mark.parametrize(("strand", "expected"), [("plus", [(0, 50)]), ("minus", [(70, 120)])])
def test_only_the_searched_strand_is_compared_with_the_library(strand, expected):
    assert masks(REPEAT[:50] + "N" * 20 + reverse_complement(OTHER_REPEAT[:50]), strand=strand, dust=False) == expected


def test_a_query_is_masked_by_its_best_500_repeats():
    library = [random_dna(random.Random(seed), 30) for seed in range(520)]
    assert len(masks(("N" * 120).join(library), library=library, dust=False)) == 500


@pytest.mark.parametrize(("soft", "boxes"), [(True, [(1, 400)]), (False, [(201, 400)])])
def test_a_repeat_starts_no_alignment(soft, boxes):
    query = REPEAT[:200] + UNIQUE[:200]
    subjects, library = [query, REPEAT], Path(write_library(REPEAT[:200]))
    (result,) = blastn([query], subjects=subjects, filtering_db=library, soft_masking=soft)
    assert [(hsp.query_start, hsp.query_end) for hit in result.hits for hsp in hit.hsps] == boxes


def test_a_missing_library_is_named():
    with pytest.raises(DatabaseError, match=r"\[absent\]"):
        blastn([UNIQUE], subjects=[UNIQUE], filtering_db="absent")


def test_the_report_may_not_replace_the_library(capfd):
    Path("query.fa").write_text(f">query\n{UNIQUE}\n")
    library = write_library(REPEAT)
    code, _, _ = run_cyblast(
        f"blastn -query query.fa -db query.fa -filtering_db {library} -out {library} -outfmt 6", capfd
    )
    assert code == 1
    assert REPEAT in Path(library).read_text()
