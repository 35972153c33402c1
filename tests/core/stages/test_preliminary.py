import random

import pytest

from cyblast.core.backend import Backend
from cyblast.core.division.subject_parts import SubjectParts
from cyblast.core.seeding.words import QueryWords, WordRule
from cyblast.core.seqsrc import MemorySeqSrc
from cyblast.core.stages.aa_gapped import ProteinExtender
from cyblast.core.stages.preliminary import SubjectSearch
from support import blastn
from support.proteins import QUERY, SUBJECT, block_of, prepare, random_protein, size_of
from support.seeding import scanner_of


def preliminary_hits(queries, subjects, ranges, **options):
    parameters, contexts = prepare(queries, size_of(subjects), composition_mode=0, evalue=1e-10, **options)
    seeder = scanner_of(QueryWords(WordRule(parameters.options, parameters.scoring), contexts))
    extender = ProteinExtender(parameters, contexts, Backend())
    source, parts = MemorySeqSrc(block_of(subjects)), SubjectParts(parameters.options)
    search = SubjectSearch(parameters, contexts, source, parts, seeder, extender)
    for first, end in ranges:
        chunks = search.search(first, end)
        if chunks:
            search.join_chunks(first, [search.search_chunk(*chunk) for chunk in chunks])
    search.hits.finish()
    return search.hits


def test_each_query_gets_its_subjects_from_the_ranges_searched():
    other = random_protein(random.Random(1), 80)
    hits = preliminary_hits([other, QUERY], [SUBJECT, "", other, "MK", QUERY], [(2, 4), (0, 2)])
    assert [oid for oid, _ in hits[0]] == [2]
    assert hits[1] == [(0, [(274, 0, 106, 0, 105)])]


def test_an_hsp_across_the_cut_of_a_huge_subject_is_stitched():
    query = random_protein(random.Random(2), 400)
    subject = "X" * 4_999_750 + query + "X" * 1000
    ((_, (hsp,)),) = preliminary_hits([query], [subject], [(0, 1)])[0]
    assert hsp[1:] == (0, 400, 4_999_750, 5_000_150)


@pytest.mark.parametrize(("mask", "count"), [((102, 103), 1), ((103, 104), 2)])
def test_hsps_are_joined_where_a_stretch_reaches_back_across_a_hard_mask(mask, count):
    bases = blastn.random_bases(random.Random(1), 200)
    options = {"gapped": False, "subject_masks": "hard", "subject_ranges": [mask], "evalue": 1e-10}
    (alignments,) = blastn.search([bases], [bases], "megablast", **options)
    assert len(alignments) == count
