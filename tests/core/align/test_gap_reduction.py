import random

import pytest

from cyblast.core.align.gap_reduction import reduced
from support.greedy import encode, steps_of

RUN = "GATTACAGGCTT"  # just long enough to be lengthened


def reduce(query, subject, path):
    return reduced(encode(query), encode(subject), steps_of(path))


@pytest.mark.parametrize(
    ("query", "subject", "before", "after"),
    [
        pytest.param("CGAAA" + RUN, "CGAA" + RUN, "4M1I12M", "2M1I14M", id="a long run pushes a gap left"),
        pytest.param("CGAAA" + RUN[:-1], "CGAA" + RUN[:-1], "4M1I11M", "4M1I11M", id="a shorter run does not"),
        pytest.param(RUN + "AAACG", RUN + "AACG", "12M1I4M", "14M1I2M", id="a long run pushes a gap right"),
        pytest.param(RUN + "NNNCG", RUN + "NNCG", "12M1I4M", "14M1I2M", id="ambiguous letters can be equal"),
        pytest.param(RUN + "AAAA", RUN + "AAA", "12M1I3M", "14M1I1M", id="the last pair stays"),
        pytest.param("CCAGA" + RUN, "CGA" + RUN, "1M1I1M1I13M", "1M2I14M", id="overrun gaps unite"),
        pytest.param("ACGTT", "AGATT", "1M1I1M1D2M", "5M", id="the smallest detour always goes"),
        pytest.param("ACGTA", "AGTCA", "1M1I2M1D1M", "1M1I2M1D1M", id="a detour worth two pairs stays"),
        pytest.param("ACGGA", "AGGCA", "1M1I2M1D1M", "5M", id="a detour worth one pair goes"),
        pytest.param("ACCGGA", "AGGTA", "1M2I2M1D1M", "1M1I4M", id="the longer gap is left shorter"),
        pytest.param("A" * 12, "A" * 12, "1M1I9M1D1M", "12M", id="the longest detour"),
        pytest.param("A" * 13, "A" * 13, "1M1I10M1D1M", "1M1I10M1D1M", id="too long a detour"),
        pytest.param("ACCT", "AGGGT", "1M2I3D1M", "3M1D1M", id="opposite gaps cancel"),
        pytest.param("CCT", "GGGT", "2I3D1M", "2M1D1M", id="even at the start"),
        pytest.param("CCCT", "GGT", "3I2D1M", "2M1I1M", id="whichever is longer"),
    ],
)
def test_rules(query, subject, before, after):
    assert reduce(query, subject, before) == after


def test_any_path_keeps_its_ends_and_comes_out_tidy():
    for seed in range(500):
        rng = random.Random(seed)
        path = [(rng.choice([1, 2, 3, 14]), rng.choice("MMID")) for _ in range(rng.randint(2, 12))]
        lengths = [sum(count for count, kind in path if kind != other) for other in "DI"]
        query, subject = (bytes(rng.choices(range(2), [9, 1], k=length)) for length in lengths)
        steps = steps_of(reduced(query, subject, path))
        assert [sum(count for count, kind in steps if kind != other) for other in "DI"] == lengths, seed
        assert all(count for count, _ in steps), seed
        assert all((steps[k][1] == "M") != (steps[k + 1][1] == "M") for k in range(len(steps) - 1)), seed


def test_the_path_must_span_the_sequences():
    with pytest.raises(ValueError, match="does not span"):
        reduce("ACGT", "ACGT", "3M")
