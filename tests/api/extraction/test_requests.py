from cyblast.api.extraction.requests import Cut, Requests, parse_range
from support.indexed import make, opened


def test_ranges_count_from_one_and_include_both_ends():
    assert list(map(parse_range, ("3-10", "3 -", "3"))) == [(2, 10), (2, None), (2, 3)]


def test_the_lines_of_a_batch_have_cuts_of_their_own():
    complaints = []
    requests = Requests(opened(make(">a\nMK\n>b\nMV\n>a\nMW\n", parse_seqids=False)), complaints.append)
    found = requests.batch(["a 2-5 a title", "", "c", ">b minus"], Cut(), duplicates=True)
    assert [request[:2] for request in found] == [(0, Cut(1, 5)), (2, Cut(1, 5)), (1, Cut(is_minus=True))]
    assert complaints == ["Skipped c"]
