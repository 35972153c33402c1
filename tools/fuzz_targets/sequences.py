"""Files of sequences: FASTA, FASTQ, GenBank and EMBL, with their encodings, compression, titles and ids."""

import bz2
import codecs
import gzip
import io
import lzma
import re
from collections.abc import Iterator

from cyblast.api.asn1.asn1_emitters import TextEmitter
from cyblast.api.asn1.ids import seqid_value
from cyblast.api.inputs import fasta_scan
from cyblast.api.inputs.deflines import stored_title, unparsed_entry
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.sequences import defline_of, read_entries
from fuzz_targets import INPUTS, TEXT_MODULES, Target, ignore

FLAT_FILES = (
    b"LOCUS a 4 bp\nDEFINITION A\n     b.\nVERSION AB1.2\nORIGIN\n 1 ac gn\n//\n",
    b"ID   X5; SV 3; 2 BP.\nAC   X5;\nDE   A\nSQ   \n aa 2\n//\n",
)
FASTQ = b"@a\nACgt\n+\nIIII\n@b\nA\nG\n+b\n@\nI\n"
WORDS = (
    *b"gi| lcl| gnl| pdb| pat|US|1|2 pgp| sp| pir| prf| gim| 1ABC_A >? >?unk >?_ >P1; TPA: &amp; &#9; CLUSTAL".split(),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"\xc2\xa0", b"\xc2\xb2", b"\r\n", b"FT   a 1", b"\nACCESSION ", b"MAG "),
    b"\x28\xb5\x2f\xfd\x20\x03\x19\0\0>a\n",  # Zstandard, whose library is optional
)

_LONG_GAP = re.compile(rb">\?(unk)?0*[1-9]\d{3,8}\b")


class Pieces(io.BytesIO):
    """Gives little at a time, so that short inputs too are cut into blocks."""

    def read1(self, size: int | None = -1) -> bytes:
        return super().read1(24)


def read_sequences(data: bytes) -> None:
    """The first byte chooses the molecule, whether ids are parsed, and how the file arrives."""
    if not data or _LONG_GAP.search(data.replace(codecs.BOM_UTF8, b"")):  # all the time would go on filling it
        return
    molecule, stream = NUCLEOTIDE if data[0] & 1 else PROTEIN, (Pieces if data[0] & 4 else io.BytesIO)(data[1:])
    entries = read_entries(stream, role="Query", parse_deflines=bool(data[0] & 2), warn=ignore, molecule=molecule)
    for header, codes, lower_case in entries:
        assert not codes or max(codes) < len(molecule.alphabet.letters)
        assert not lower_case or 0 <= lower_case[-1][0] < lower_case[-1][1] <= len(codes)
        if isinstance(header, bytes):
            name = defline_of(header, "Query", 1, molecule).seqid
            name += unparsed_entry(0, stored_title(header), molecule).seqid
        else:
            name = header.seqid + header.given_id
            TextEmitter().value("Seq-id", seqid_value(header.ids[0]))
        assert "\t" not in name and "\n" not in name


def sequence_seeds() -> Iterator[bytes]:
    for name, choices in (("ids.fa", 2), ("ids.fna", 3), ("odd.fa", 0), ("odd.fna", 1), ("report-titles.fa", 0)):
        for record in (INPUTS / name).read_bytes().split(b"\n>"):
            header, _, letters = record.removeprefix(b">").partition(b"\n")
            yield b"%c>%b\n%b\n" % (choices, header[:40], letters[:6])
    yield from (b"\5" + text for text in (*FLAT_FILES, FASTQ))
    yield b"\4>a\nMKV lla\r\n; b\n>?5\n10 W-*\n"
    yield from (b"\0" + ">ï\nM".encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32-be", "latin-1"))
    record = b">a\nM"
    yield from (b"\0" + packed for packed in (gzip.compress(record), bz2.compress(record), lzma.compress(record)))


def scan(data: bytes) -> None:
    """The compiled scanner alone, on any bytes, with the ends of its buffers guarded."""
    fasta_scan.last_header(data)
    fasta_scan.title_of(data)
    fasta_scan.encode_letters(data, PROTEIN.codes)
    fasta_scan.scan_reads(data, 1, NUCLEOTIDE.codes)
    fasta_scan.is_suspect(data, NUCLEOTIDE.suspect_letters, 4)
    sections, line = fasta_scan.scan_sections(data + b"\n", 1, NUCLEOTIDE.codes)
    fasta_scan.are_ordinary(sections, 20, NUCLEOTIDE.suspect_letters, 4)
    assert line == 2 + data.count(b"\n")


TARGETS = {
    "sequences": Target(read_sequences, sequence_seeds, TEXT_MODULES, 72, WORDS, is_text=True, uses_pointers=False),
    "scanner": Target(scan, lambda: [FASTQ, b">a b\nACgt\n>?5\n"], TEXT_MODULES, 72),
}
