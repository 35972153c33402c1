from cyblast.core.query_info import QueryInfo
from support.proteins import block_of


def test_contexts_lie_end_to_end_between_sentinels():
    contexts = QueryInfo(block_of(["MKV", "", "ACDEF"]))
    assert [(context["offset"], context["length"]) for context in contexts] == [(1, 3), (5, 0), (6, 5)]


def test_a_query_may_have_several_contexts():
    contexts = QueryInfo(block_of(["MKV"] * 4), frames=(1, -1))
    assert contexts.query_count == 2
    assert [(context["query"], context["frame"]) for context in contexts] == [(0, 1), (0, -1), (1, 1), (1, -1)]
