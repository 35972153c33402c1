"""What holds for every search, on inputs that Hypothesis draws. The draws are the same in each run."""

import random
from functools import partial
from itertools import groupby
from typing import NamedTuple

import pytest
from Bio.Align import substitution_matrices
from Bio.Seq import reverse_complement, translate
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import cyblast.api
from cyblast.core.backend import available_backends
from support.frame_shifts import gene_for

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"
BLOSUM62 = substitution_matrices.load("BLOSUM62")


class Search(NamedTuple):
    """With options under which a score follows from the letters alone."""

    program: str
    options: dict
    match: int = 0  # with the next, for nucleotides
    mismatch: int = 0
    gap_open: float = 11
    gap_extend: float = 1

    @property
    def sides_are_bases(self):
        return self.program in ("blastn", "blastx", "tblastx"), self.program in ("blastn", "tblastn", "tblastx")


PLAIN = {"comp_based_stats": 0, "seg": False}
SEARCHES = {
    "megablast": Search("blastn", {"word_size": 12, "dust": False}, 1, -2, 0, 2.5),
    "greedy-affine": Search("blastn", {"word_size": 12, "dust": False, "gapopen": 2, "gapextend": 2}, 1, -2, 2, 2),
    "blastn": Search("blastn", {"task": "blastn", "dust": False}, 2, -3, 5, 2),
    "blastp": Search("blastp", PLAIN),
    "blastp-ungapped": Search("blastp", PLAIN | {"ungapped": True}),
    "smith-waterman": Search("blastp", PLAIN | {"smith_waterman": True}),
    "blastx": Search("blastx", PLAIN),
    "tblastn": Search("tblastn", PLAIN),
    "tblastx": Search("tblastx", {"seg": False}),
}

each_search = pytest.mark.parametrize("search", SEARCHES.values(), ids=SEARCHES)
seeded = partial(settings, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck))


@st.composite
def families(draw, search):
    """Queries and subjects that descend from one sequence. Each side has the whole of it once, so there is a hit."""
    rng = random.Random(draw(st.integers(0, 2**16)))
    letters = "ACGT" if search.program == "blastn" else AMINO_ACIDS
    repeat = draw(st.text(letters, max_size=3)) * draw(st.integers(0, 8))
    ancestor = "".join(rng.choices(letters, k=40)) + repeat + "".join(rng.choices(letters, k=draw(st.integers(0, 90))))
    places = st.integers(0, len(ancestor))
    edits = st.lists(st.tuples(places, st.integers(0, 5), st.text(letters, max_size=5)), max_size=8)

    def descendant():
        sequence = ancestor
        for place, deleted, inserted in draw(edits):
            sequence = sequence[:place] + inserted + sequence[place + deleted :]
        return sequence[draw(places) // 2 :] or letters[0]

    def as_bases(sequence):
        bases = sequence if search.program == "blastn" else "A" * rng.randrange(3) + gene_for(rng, sequence)
        return reverse_complement(bases) if draw(st.booleans()) else bases

    sides = [[ancestor, *(descendant() for _ in range(draw(st.integers(1, 3))))] for _ in range(2)]
    return [
        list(map(as_bases, side)) if is_bases else side
        for side, is_bases in zip(sides, search.sides_are_bases, strict=True)
    ]


def run(search, queries, subjects, **options):
    return list(getattr(cyblast.api, search.program)(queries, subjects=subjects, **search.options | options))


def score_of(search, query_row, subject_row):
    score = 0
    pairs = zip(query_row, subject_row, strict=True)
    for gaps, columns in groupby(pairs, lambda pair: (pair[0] == "-", pair[1] == "-")):
        if any(gaps):
            score -= search.gap_open + search.gap_extend * len(list(columns))
        elif search.match:
            score += sum(search.match if a == b else search.mismatch for a, b in columns)
        else:
            score += sum(BLOSUM62[a][b] for a, b in columns)
    return int(score)


def letters_between(search, sequence, is_bases, start, end):
    """The ends count from 1, and are reversed on the minus strand."""
    assert 1 <= min(start, end) <= max(start, end) <= len(sequence)
    part = sequence[start - 1 : end] if start <= end else reverse_complement(sequence[end - 1 : start])
    return translate(part) if is_bases and search.program != "blastn" else part


@each_search
@seeded(max_examples=10)
@given(st.data())
def test_coordinates_hold_the_aligned_letters_and_those_give_the_score(search, data):
    queries, subjects = data.draw(families(search))
    query_is_bases, subject_is_bases = search.sides_are_bases
    results = run(search, queries, subjects, evalue=1)
    assert len(results[0])
    for query, result in zip(queries, results, strict=True):
        for hit in result:
            for hsp in hit:
                subject = subjects[int(hit.id.removeprefix("Subject_")) - 1]
                in_query = letters_between(search, query, query_is_bases, hsp.query_start, hsp.query_end)
                in_subject = letters_between(search, subject, subject_is_bases, hsp.subject_start, hsp.subject_end)
                assert in_query == hsp.aligned_query.replace("-", "")
                assert in_subject == hsp.aligned_subject.replace("-", "")
                assert hsp.score == score_of(search, hsp.aligned_query, hsp.aligned_subject)


@each_search
@seeded(max_examples=4)
@given(st.data())
def test_backends_and_numbers_of_threads_agree(search, data):
    """With the default masking and composition adjustment, which the other test must leave out."""
    kept = {"comp_based_stats"} if "ungapped" in search.options else set()
    dropped = {"comp_based_stats", "seg", "dust"} - kept
    search = search._replace(options={name: value for name, value in search.options.items() if name not in dropped})
    queries, subjects = data.draw(families(search))
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("CYBLAST_SIMD", "scalar")
        expected = run(search, queries, subjects, num_threads=1)
        assert len(expected[0])
        for backend in available_backends():
            patch.setenv("CYBLAST_SIMD", backend)
            assert run(search, queries, subjects, num_threads=data.draw(st.integers(2, 5))) == expected
