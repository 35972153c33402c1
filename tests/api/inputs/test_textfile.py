import gzip
import io

import pytest

from cyblast.api.inputs.textfile import TextError, file_name, read_blocks, read_bytes

TEXT = ">naïve 😀\nMKV\n\nLLA\n"


class Trickle:
    """A pipe that gives one byte at a time."""

    def __init__(self, data):
        self.stream = io.BytesIO(data)

    def read(self, _):
        return self.stream.read(1)


@pytest.fixture(params=[io.BytesIO, Trickle])
def read(request):
    return lambda data: b"".join(read_blocks(request.param(data))).decode("utf-8", "surrogateescape")


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(read, encoding, mark, line_end):
    assert read((mark + TEXT.replace("\n", line_end)).encode(encoding)) == TEXT


def test_mixed_line_ends_and_none_at_the_end(read):
    assert read(b"a\rb\nc\r\n\rd") == "a\nb\nc\n\nd\n"


def test_bytes_of_a_legacy_encoding_are_passed_on(read):
    assert read(b">na\xefve\n") == ">na\udcefve\n"


def test_compressed_files_may_be_joined(read):
    assert read(gzip.compress(TEXT.encode("utf-8-sig")) * 2) == TEXT * 2


@pytest.mark.parametrize(
    ("data", "cause"),
    [(b"\0\0\0\4\0\0\0\1", "binary"), (b"PK\3\4abc", "ZIP"), (TEXT.encode("utf-16")[:-1], "truncated data")],
)
def test_what_is_not_text_is_refused_by_name(tmp_path, data, cause):
    (tmp_path / "odd").write_bytes(data)
    with pytest.raises(TextError, match=f"odd cannot be read: .*{cause}"):
        list(read_blocks(tmp_path / "odd"))


def test_a_binary_file_is_unpacked_up_to_a_limit():
    data = gzip.compress(bytes(1 << 20) + b"\r")
    assert read_bytes(io.BytesIO(data)).endswith(b"\0\r")
    with pytest.raises(TextError, match="input cannot be read: it is larger than 1 MiB"):
        read_bytes(io.BytesIO(data), 1 << 20)


def test_standard_input_and_files_open_as_text(monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(b"a\n"))))
    assert (list(read_blocks("-")), file_name("-")) == ([b"a\n"], "standard input")
    assert list(read_blocks(io.StringIO(TEXT))) == [TEXT.encode()]
