"""Files of sequences: FASTA, FASTQ, GenBank and EMBL, with their encodings, compression, titles and ids."""

import bz2
import gzip
import io
import lzma
from collections.abc import Iterator

from cyblast.api.inputs.deflines import stored_title, unparsed_entry
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.sequences import defline_of, full_name, read_entries
from fuzz_targets import INPUTS, Target, ignore

GENBANK = (
    b"LOCUS       a 8 bp\nDEFINITION  A gene\n     b.\nACCESSION   AB1\nVERSION     AB1.2\nORIGIN\n 1 acgt acgn\n//\n"
)
EMBL = b"ID   X56734; SV 3; 6 BP.\nAC   X56734;\nDE   A gene\nSQ   Sequence 6 BP;\n aaacaa 6\n//\n"
FASTQ = b"@read 1\nACGTacgt\n+\nIIIIIIII\n@read 2\nAC\nGT\n+read 2\n@I\nII\n"
WORDS = (
    *b"gi| lcl| gnl| pdb| pat| pgp| sp| pir| prf| gim| NP_000509.1 1ABC_A >? >?unk >?_ >P1; TPA: &amp; &#9".split(),
    *(b"\xef\xbb\xbf", b"\xff\xfe", b"\xc2\xa0", b"\xc2\xb2", b"\r\n", b"\nFT   a 1", b"CLUSTAL", b"MAG "),
)


class Pieces(io.BytesIO):
    """Gives little at a time, so that short inputs too are cut into blocks."""

    def read1(self, size: int | None = -1) -> bytes:
        return super().read1(64)


def read_sequences(data: bytes) -> None:
    """The first byte chooses the molecule, whether ids are parsed, and how the file arrives."""
    choices = data[0] if data else 0
    molecule, stream = NUCLEOTIDE if choices & 1 else PROTEIN, (Pieces if choices & 4 else io.BytesIO)(data[1:])
    for header, codes, lower_case in read_entries(
        stream, role="Query", parse_deflines=bool(choices & 2), warn=ignore, molecule=molecule
    ):
        assert not codes or max(codes) < len(molecule.alphabet.letters)
        ends = [0, *(end for run in lower_case for end in run), len(codes)]
        assert ends == sorted(ends)
        defline = defline_of(header, "Query", 1, molecule)
        assert "\n" not in full_name(defline) + defline.seqid + defline.given_id
        if isinstance(header, bytes):
            assert "\t" not in unparsed_entry(0, stored_title(header), molecule).stand_in


def sequence_seeds() -> Iterator[bytes]:
    for name, is_nucleotide in (("ids.fa", 0), ("odd.fa", 0), ("report-titles.fa", 0), ("ids.fna", 1), ("odd.fna", 1)):
        for record in (INPUTS / name).read_bytes().split(b"\n>"):
            header, _, letters = record.removeprefix(b">").partition(b"\n")
            yield b"%c>%b\n%b\n" % (is_nucleotide + 2 * name.startswith("ids"), header[:60], letters[:12])
    yield from (b"\5" + text for text in (GENBANK, EMBL, FASTQ))
    small = ">naïve title\nMKV lla\r\n; comment\n>?5\n10 W-*\n"
    yield from (b"\4" + small.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-32-be", "latin-1"))
    yield from (b"\0" + pack(small.encode()) for pack in (gzip.compress, bz2.compress, lzma.compress))


TARGETS = {"sequences": Target(read_sequences, sequence_seeds, ["api/inputs/*.pyx"], 192, WORDS, is_text=True)}
