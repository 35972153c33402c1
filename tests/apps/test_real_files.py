"""Files as people have them give the hits of the clean file, wherever sequences are read."""

import bz2
import gzip
import io
import json
import lzma
import os
import threading
from pathlib import Path
from xml.etree import ElementTree

import pytest
import zstandard
from Bio import SeqIO

from support.examples import GENE

GENES = {"one": GENE, "two": GENE[5:30] + "T" + GENE[30:]}
CLEAN = "".join(f">{name} a gene\n{letters[:40]}\n{letters[40:]}\n" for name, letters in GENES.items())
SEARCH = "blastn -task blastn -evalue 1e-9 -outfmt '6 std qlen slen btop'"


def written_as(kind):
    records = list(SeqIO.parse(io.StringIO(CLEAN), "fasta"))
    for record in records:
        record.annotations["molecule_type"] = "DNA"
        record.letter_annotations["phred_quality"] = [31] * len(record)  # "@", like a header
    return "".join(record.format(kind) for record in records).encode()


def with_data_lines(change):
    return "".join(f"{line if line.startswith('>') else change(line)}\n" for line in CLEAN.splitlines()).encode()


FORMS = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.replace("\n", "\r\n").encode("utf-16"),
    "Windows-1252": CLEAN.replace("a gene", "gène \u2013 5\u2019").encode("cp1252"),
    "CR": CLEAN.replace("\n", "\r").encode(),
    "CR LF": CLEAN.replace("\n", "\r\n").encode(),
    "blank lines": f"\n{CLEAN}".replace("\n", "\n \n").encode(),
    "lower case": CLEAN.lower().encode(),
    "numbered and spaced": with_data_lines(lambda line: f"   61 {line[:10]} {line[10:]}  120"),
    "gzip": gzip.compress(CLEAN.encode()),
    "bzip2": bz2.compress(CLEAN.encode()),
    "xz": lzma.compress(CLEAN.encode()),
    "zstd": zstandard.compress(CLEAN.encode()),
    "FASTQ": written_as("fastq"),
    "GenBank": written_as("genbank"),
    "EMBL": written_as("embl"),
    "GenBank from Windows, in gzip": gzip.compress(written_as("genbank").replace(b"\n", b"\r\n")),
}
ROLES = {
    "query": [f"{SEARCH} -query '{{}}' -subject clean.fa"],
    "subject": [f"{SEARCH} -query clean.fa -subject '{{}}'"],
    "makeblastdb": ["makeblastdb -dbtype nucl -in '{}' -out made -title made", f"{SEARCH} -query clean.fa -db made"],
    "db": [f"{SEARCH} -query clean.fa -db '{{}}'"],
}
STREAM_ROLES = ["query", "subject", "makeblastdb"]  # -db takes only a named file with headers


@pytest.fixture
def hits(cyblast):
    Path("clean.fa").write_text(CLEAN)

    def search(role, path):
        for command in ROLES[role]:
            code, out, err = cyblast(command.format(path))
            assert (code, err) == (0, "")
        assert out
        return out

    return search


@pytest.mark.parametrize("role", ROLES)
def test_every_form_in_a_path_with_blanks(hits, role):
    path, expected = Path("my data/my genes é.txt"), hits(role, "clean.fa")
    path.parent.mkdir()
    for name, content in FORMS.items():
        path.write_bytes(content)
        assert hits(role, path) == expected, name


@pytest.mark.parametrize("role", STREAM_ROLES)
def test_standard_input_and_named_pipes(hits, role, monkeypatch):
    expected = hits(role, "clean.fa")
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(FORMS["zstd"])))
    assert hits(role, "-") == expected
    os.mkfifo("pipe")
    threading.Thread(target=Path("pipe").write_bytes, args=[FORMS["gzip"]], daemon=True).start()
    assert hits(role, "pipe") == expected


@pytest.mark.parametrize("role", STREAM_ROLES)
def test_a_bare_sequence(hits, role):
    def without_ids(path):
        return [row.split("\t")[2:] for row in hits(role, path).splitlines()]

    Path("bare").write_text(GENE)
    Path("named").write_text(f">one\n{GENE}\n")
    assert without_ids("bare") == without_ids("named")


@pytest.mark.parametrize("flags", ["", "-parse_seqids", "-parse_seqids -blastdb_version 4"])
def test_awkward_ids_survive_a_database(cyblast, flags):
    ids = ["x" * 200, "twin", "twin", "Twin", "TWIN"]
    Path("genes.fa").write_text("".join(f">{name} a gene\n{GENE}\n" for name in ids))
    assert cyblast(f"makeblastdb -dbtype nucl -in genes.fa -out made {flags}").code == 0
    Path("q.fa").write_text(GENE)
    assert sorted(cyblast("blastn -query q.fa -db made -outfmt '6 sseqid'").out.split()) == sorted(ids)


@pytest.mark.parametrize(("encoding", "title"), [("utf-8", "β-lactamase <A&B>"), ("cp1252", "café \u2013 <A&B>")])
@pytest.mark.parametrize("against", ["-subject genes.fa", "-db made"])
def test_titles_stay_text_in_xml_and_json(cyblast, encoding, title, against):
    Path("genes.fa").write_text(f">gene {title}\n{GENE}\n", encoding)
    assert cyblast("makeblastdb -dbtype nucl -in genes.fa -out made").code == 0
    for number in (5, 15, 16):
        assert cyblast(f"blastn -query genes.fa {against} -outfmt {number} -out {number}") == (0, "", "")
        report = Path(str(number)).read_bytes()
        if number == 15:
            text = json.dumps(json.loads(report.decode()), ensure_ascii=False)
        else:
            text = "".join(ElementTree.fromstring(report).itertext())
        assert text.count(title) >= 2, number  # the query's and the subject's
