import random
import re
from pathlib import Path

import pytest

from cyblast.api.errors import OptionError
from support.command import run_cyblast
from support.reports import hsp, lines_from, report_of

QUERY = "MKTAYIAKQRQISFVKSHFS"


def test_blunt_ends_fill_every_row_of_every_block():
    hsps = [hsp(0, 0, 0, "MKTAYI", "MKSAYI"), hsp(1, 5, 20, "IAK", "LAK")]
    assert lines_from(report_of(hsps, QUERY, format=4, blunt_ends=True, line_length=4), "Query_1", 7) == [
        *("Query_1  1   MKTA  4", "0        1   MKSA  4", "1            ----  ", ""),
        *("Query_1  5   YIAK  8", "0        5   YI--  6", "1        21  -LAK  23"),
    ]


def test_an_insertion_goes_after_the_deletion_that_it_touches():
    text = report_of([hsp(0, 0, 0, "MK--TAY", "MKGG-AY")], QUERY, format=4)
    assert lines_from(text, "Query_1", 2) == ["Query_1  1  MKT--AY  5", "0        1  MK-GGAY  6"]


@pytest.mark.parametrize("seed", range(30))
def test_flat_rows_keep_their_letters_and_count_them(seed):
    """Also with gaps at the ends of an HSP, which only made-up results have."""
    rng, hsps = random.Random(seed), []
    for oid in range(2):
        start = rng.randrange(10)
        columns = [(letter, rng.choice(f"{letter}W-")) for letter in QUERY[start : start + 10]] + [("-", "G")] * 4
        kept = iter(columns[:10])
        rng.shuffle(columns)
        columns = [column if column[0] == "-" else next(kept) for column in columns]
        hsps.append(hsp(oid, start, 30, *map("".join, zip(*columns, strict=True))))
    text = report_of(hsps, QUERY, format=4, line_length=rng.randint(1, 9))
    for oid, (arguments, _) in enumerate(hsps):
        letters = ""
        for first, cells, last in re.findall(rf"^{oid} +(\d+) +(\S+) +(\d+)$", text, re.MULTILINE):
            assert int(first) == 31 + len(letters)
            letters += cells.replace("-", "")
            assert int(last) == 30 + len(letters)
        assert letters == arguments[5].replace("-", "")


def test_a_query_with_frame_shifts_is_refused():
    with pytest.raises(OptionError, match="frame shifts"):
        report_of([], program="blastx", search={"frame_shift_penalty": 15}, format=1)


def test_each_occurrence_of_a_pattern_has_its_stars_over_the_same_query(capfd):
    Path("q.fa").write_text(f">q\n{QUERY}WCHYEERLGLIEVWCHYPIL\n")
    Path("pattern").write_text("ID twice\nPA   W-C-H-Y\n")
    text = run_cyblast("psiblast -query q.fa -subject q.fa -phi_pattern pattern -outfmt 2", capfd).out
    marked = re.findall(r"^(pattern +\*+) *\n(Query_\d.*)", text, re.MULTILINE)
    assert [(row.split()[0], row[len(stars) - 4 : len(stars)]) for stars, row in marked] == [("Query_1", "WCHY")] * 2
