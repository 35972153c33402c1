import os
from pathlib import Path

import pytest

from cyblast.api.db.alias_file import alias_text, read_settings
from cyblast.api.db.files import DatabaseFile
from cyblast.api.errors import DatabaseError


def read(content, warn=pytest.fail):
    Path("x.pal").write_bytes(content)
    return read_settings(DatabaseFile("x.pal"), warn)


def test_what_is_written_is_read_but_no_part_of_its_last_line():
    text = alias_text(" today", {"TITLE": "two\nlines", "DBLIST": "a b", "NSEQ": 25})
    assert read(text) == ({"TITLE": "two lines", "DBLIST": "a b"}, {"NSEQ": 25})
    for lost in range(1, 8):
        with pytest.raises(DatabaseError, match=r"x\.pal is truncated"):
            read(text[:-lost])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_a_typed_alias_needs_no_last_line_end(encoding):
    assert read("NSEQ 1\r\n  DBLIST\ta\r\nNSEQ 2".encode(encoding)) == ({"DBLIST": "a"}, {"NSEQ": 2})


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('DBLIST ""', "x.pal names no database"),
        ("NSEQ many", "x.pal, line 2: 'many' is not a possible value of NSEQ"),
        (f"LENGTH {'9' * 5000}", "'9{40}' is not a possible value of LENGTH"),
        ("MEMB_BIT 33", "not a possible value of MEMB_BIT"),
        ("TILIST traces", "x.pal, line 2: the alias key TILIST is not supported"),
    ],
    ids=lambda text: text[:12],
)
def test_unusable_lines_are_refused(line, message):
    with pytest.raises(DatabaseError, match=message):
        read(f"DBLIST a\n{line}\n".encode())


def test_a_huge_file_is_refused_unread():
    read(b"DBLIST a\n")
    os.truncate("x.pal", 2**25)
    with pytest.raises(DatabaseError, match="too large for an alias file"):
        read_settings(DatabaseFile("x.pal"), pytest.fail)


def test_the_first_few_unknown_keys_are_warned_of():
    warnings = []
    read(b"DBLIST a\nMAXOID 5\n" + b"GILST a\n" * 50, warnings.append)
    assert (warnings[0], len(warnings)) == ("x.pal, line 3: 'GILST' is not an alias key, and has no effect", 10)
