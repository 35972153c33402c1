import random

import pytest

from cyblast.core.division.subject_parts import SubjectParts
from support.blastn import QUERY, SUBJECT, prepare, random_bases


def preliminary(query, subject, task, **changes):
    program, contexts = prepare([query], [subject], task, strands=(1,), **changes)
    segments = program.seeders(contexts, range(1))().segments(program.source)
    return program.extender(contexts, SubjectParts(program.parameters.options)).hsps(program.source, segments)


@pytest.mark.parametrize(
    ("task", "start"),
    [("megablast", (76, 75)), ("blastn", (3, 3)), ("blastn-short", (3, 3)), ("dc-megablast", (21, 21))],
)
def test_the_traceback_start_of_a_known_pair(task, start):
    assert preliminary(QUERY, SUBJECT, task)[0][1:] == (0, 91, 0, 90, *start)


@pytest.mark.parametrize("task", ["megablast", "blastn"])
@pytest.mark.parametrize("offset", [50_000, 50_001, 50_002, 50_003])
def test_a_window_of_a_long_subject_gives_the_same_hsp(task, offset):
    rng = random.Random(offset)
    subject = random_bases(rng, offset) + SUBJECT + random_bases(rng, 50_000)
    assert preliminary(QUERY, subject, task)[0][1:5] == (0, 91, offset, offset + 90)


def test_a_repeat_inside_the_box_is_covered_only_near_the_diagonal():
    rng = random.Random(1)
    unit = random_bases(rng, 40)
    tandem = random_bases(rng, 50) + unit * 2 + random_bases(rng, 50)
    assert len(preliminary(tandem, tandem, "megablast", diagonal_separation=40)) == 3
    assert len(preliminary(tandem, tandem, "megablast", diagonal_separation=41)) == 1
