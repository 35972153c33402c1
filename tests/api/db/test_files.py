import os
import resource
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from cyblast.api.db.files import DatabaseFile
from cyblast.api.errors import DatabaseError

LARGE = bytes(range(256)) * 1000
READ_A_SHRUNKEN_FILE = """
import mmap, os, sys
from cyblast.api.db.files import DatabaseFile, exit_on_failed_read

exit_on_failed_read(2, "Heading: ")
files = [DatabaseFile(path, in_place=True) for path in ("other", "file", "other", "other")]
del files[2]
view = memoryview(files[1] if sys.argv[1] == "ours" else mmap.mmap(os.open("file", os.O_RDWR), 0))
os.truncate("file", 0)
view[100_000]
"""


def opened(content, **options):
    Path("file").write_bytes(content)
    os.utime("file", (0, 0))
    return DatabaseFile("file", **options)


@pytest.mark.parametrize("in_place", [False, True])
@pytest.mark.parametrize("content", [b"", LARGE[:100], LARGE], ids=len)
def test_a_file_gives_what_it_held_although_another_takes_its_name(content, in_place):
    file = opened(content, in_place=in_place)
    file.require_unreplaced()
    Path("new").write_bytes(content[::-1])
    os.replace("new", "file")
    assert (file.read(0, len(file)), file.read(len(file) // 2, 0)) == (content, b"")
    assert not in_place or memoryview(file) == content
    with pytest.raises(DatabaseError, match="file was replaced"):
        file.require_unreplaced()
    for start, size in ((-1, 1), (0, -1), (1, len(file)), (2**64, 1)):
        with pytest.raises(DatabaseError, match="file is truncated"):
            file.read(start, size)


@pytest.mark.parametrize("in_place", [False, True])
@pytest.mark.parametrize("new", [b"", LARGE[::-1]], ids=["truncated", "overwritten"])
def test_a_change_in_place_is_refused(in_place, new):
    file = opened(LARGE, in_place=in_place)
    Path("file").write_bytes(new)
    with pytest.raises(DatabaseError, match="file has been truncated or written to"):
        file.read(100_000, 1)


def test_more_files_than_descriptors_can_be_open():
    opened(LARGE)
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (256, limits[1]))
    try:
        files = [DatabaseFile("file") for _ in range(300)]
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert {file.read(257, 2) for file in files} == {b"\1\2"}


@pytest.mark.parametrize(("path", "cause"), [("absent", "No such file"), ("file/below", "Not a directory")])
def test_what_cannot_be_read_is_named(path, cause):
    opened(b"")
    with pytest.raises(DatabaseError, match=f"{path} cannot be read: {cause}"):
        DatabaseFile(path)


def test_a_program_ends_with_a_message_if_a_page_of_ours_fails_and_no_other():
    def outcome(whose):
        Path("file").write_bytes(LARGE)
        command = [sys.executable, "-c", READ_A_SHRUNKEN_FILE, whose]
        unhandled = {"ASAN_OPTIONS": f"{os.environ.get('ASAN_OPTIONS', '')}:handle_sigbus=0"}
        done = subprocess.run(command, capture_output=True, text=True, env=os.environ | unhandled)
        return done.returncode, done.stderr.rpartition(":")[0]

    Path("other").write_bytes(LARGE)
    assert outcome("ours") == (2, "Heading: file can no longer be read")
    assert outcome("foreign") == (-signal.SIGBUS, "")
