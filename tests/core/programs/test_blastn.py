import pytest

from support.blastn import QUERY, prepare, reverse_complement


@pytest.mark.parametrize("context", range(4))
def test_a_seeder_keeps_to_its_part_of_the_contexts(context):
    program, contexts = prepare([QUERY, QUERY], [QUERY, reverse_complement(QUERY)], "blastn")
    segments = program.seeders(contexts, range(context, context + 1))().segments(program.source)
    assert {segment[1] for segment in segments} == {context}
