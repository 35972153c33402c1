import io

import pytest

from cyblast.api.errors import SequenceError
from cyblast.api.query_reader import QueryReader
from cyblast.api.settings import resolve


def reader_of(text, **options):
    return QueryReader(io.StringIO(text), resolve("blastn", options, pytest.fail))


def test_batches_that_are_put_back_are_cut_anew_with_their_numbers_and_masks():
    reader = reader_of(">a\nACGT\n>b\nACgt\n>c\nACGT\n>d\nACGT\n", lcase_masking=True)
    first, second, third = (reader.read(4)[0] for _ in range(3))
    reader.put_back(third)
    reader.put_back(second)
    batch, block = reader.read(12)
    assert (first.headers, batch.headers, batch.first_number) == ([b"a"], [b"b", b"c", b"d"], 2)
    assert block.scored(0)[1] == [(2, 4)]
    assert not reader.read(4)[0]


def test_a_warning_waits_for_the_batch_that_ends_up_with_its_query():
    reader, told = reader_of(">a\nACGT\n>b\nACGTACGT?\n"), []
    reader.put_back(reader.read(8)[0])
    reader.give_warnings(told.append, reader.read(4)[0])
    assert not told
    reader.give_warnings(told.append, reader.read(4)[0])
    assert ["line 4" in message for message in told] == [True]


def test_the_queries_before_an_error_can_still_be_read_in_smaller_batches():
    reader = reader_of("@a\nACGT\n+\nIIII\n@b\nACGT\n")
    with pytest.raises(SequenceError, match="line 5"):
        reader.read(8)
    assert reader.read(4)[0].headers == [b"a"]
    with pytest.raises(SequenceError, match="line 5"):
        reader.read(4)
