"""ASN.1: sequences in text and binary, search strategies, and archives up to the reports that are made of them."""

import io
import re
from collections.abc import Iterator
from pathlib import Path
from zlib import crc32

from cyblast.api.archive.reader import Archive
from cyblast.api.archive.strategies import with_strategy
from cyblast.api.asn1 import ber, text
from cyblast.api.asn1.asn1_emitters import BerEmitter, TextEmitter
from cyblast.api.asn1.bioseqs import bioseq_value, read_bioseq
from cyblast.api.asn1.ids import read_seqid, seqid_value
from cyblast.api.inputs.deflines import Defline, decode_text
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.sequences import read_entries
from cyblast.api.reports.report import ReportOptions, open_report
from cyblast.api.settings import resolve
from fuzz_targets import INPUTS, TEXT_MODULES, Target, ignore

IDS = ("a", "gi|5", "gim|5", "gnl|db|7", "pdb|1ABC|A", "pat|US|1|2", "tr|P12345.2|A_B")
WORDS = (*b"ncbistdaa iupacna ncbi2na ncbi4na minus TRUE NULL PLUS-INFINITY -- '0C'H".split(), b"{ 1, 2, 3 }", b'""')
REPORTS = [
    *(ReportOptions(number) for number in (0, 1, 4, 5, 9, 11, 15, 17)),
    ReportOptions(0, sorthits=3),
    ReportOptions(7, "std qcovs qcovus qcovhsp btop ppos"),
]
GENE = "ATGAAATGGGTGACCTTTATTAGCCTGCTGTTTCTGTTTAGCAGCGCGTATAGCCGTGGCGTGTTT"
SAMPLES = {
    "p": ">p\nMKWVTFISLLflfSSAYSRGVFRRDAHKSE\n",
    "s": ">s\nMKWVTFIsllFLFSSYSRGVFRRDAHKSE\n",
    "g": f">g\n{GENE}\n",
    "shifted": f">h\n{GENE[:33]}C{GENE[33:]}\n",
    "reversed": ">r\n" + GENE[::-1].translate(str.maketrans("ACGT", "TGCA")),
    "pattern": "PA W-V-x(1,2)-F\n",
}
SEARCHES = (
    "blastp -query p -subject s -lcase_masking -query_loc 2-29",
    "blastn -query shifted -subject reversed -task blastn -subject_loc 2-65",
    "blastn -query g -subject g -ungapped",
    "tblastn -query p -subject reversed -ungapped -comp_based_stats 0 -seg no -evalue 1e-5",
    "blastx -query shifted -subject p -frame_shift_penalty 5 -seg no -evalue 1e-5",
    "psiblast -query p -subject s -phi_pattern pattern",
)


def read_values(data: bytes) -> None:
    """The first byte chooses the notation, an id or a whole sequence, and its molecule."""
    choices, data = (data[0], data[1:]) if data else (0, b"")
    kind, molecule = "Bioseq" if choices & 2 else "Seq-id", NUCLEOTIDE if choices & 4 else PROTEIN
    for node in ber.decode(data, kind, {}) if choices & 1 else text.parse(decode_text(data)):
        if kind == "Seq-id":
            TextEmitter().value(kind, seqid_value(read_seqid(node.choice())))
        else:
            defline, codes = read_bioseq(node, molecule)
            assert defline.seqid is not None and max(codes, default=0) < len(molecule.alphabet.letters)


def value_seeds() -> Iterator[bytes]:
    values: list[tuple[int, str, text.Value]] = [(0, "Seq-id", seqid_value(parse_ids(name)[0])) for name in IDS]
    for choices, molecule, letters in ((2, PROTEIN, "MK"), (6, NUCLEOTIDE, "ACG"), (6, NUCLEOTIDE, "ANG")):
        value = bioseq_value(Defline(parse_ids("é"), "t"), letters, molecule)
        values.append((choices, "Bioseq", value if molecule is PROTEIN else {**value, "descr": None}))
    for choices, kind, content in values:
        yield b"%c%b" % (choices, compact(text.dumps(kind, content).encode()))
        emitter = BerEmitter(ber.compiled({}))
        emitter.value(kind, content)
        yield b"%c%b" % (choices + 1, emitter.take())


def compact(asn1: bytes) -> bytes:
    """Without indentation, which would take most of the mutations."""
    return re.sub(rb"\n  +", b"\n", asn1)


def format_archive(data: bytes) -> None:
    """Each input gets one kind of report."""
    archive, options = Archive(io.BytesIO(data), ignore), REPORTS[crc32(data) % len(REPORTS)]
    batches = list(archive.batches())
    settings = archive.info.settings
    if not (options.format == 17 and settings.program != "blastn") and "frame_shift_penalty" not in settings.given:
        report = open_report(options, archive.info, ignore)
    else:
        report = open_report(ReportOptions(), archive.info, ignore)
    for batch in batches:
        list(report.format(batch))
    list(report.end())


def written_files(flag: str) -> Iterator[bytes]:
    """What each search writes with this flag, and the same without cyblast's notes, as BLAST+ would write it."""
    from cyblast.apps.main import main

    for name, content in SAMPLES.items():
        Path(name).write_text(content)
    for search in SEARCHES:
        assert main([*search.split(), *flag.split(), "seed"]) == 0
        yield (seed := compact(Path("seed").read_bytes()))
        if search.startswith("blast") and "_loc" not in search and "shift_penalty" not in search:
            yield seed.replace(b'"cyblast', b'"other')


def archive_seeds() -> Iterator[bytes]:
    yield from written_files("-outfmt 11 -out")
    yield compact((INPUTS / "structured-archive.asn").read_bytes())


def import_strategy(data: bytes) -> None:
    """As far as the settings and the sequences of its search."""
    named = re.search(rb'program "(\w+)"', data)
    program = "psiblast" if b'service "psi"' in data else named[1].decode() if named else ""
    options = with_strategy(io.BytesIO(data), program, {})
    files = [options.pop(name, None) for name in ("query", "subject", "db")]
    settings = resolve(program, options, ignore)
    for file, molecule in zip(files, (settings.query_molecule, settings.subject_molecule), strict=False):
        list(
            read_entries(
                file or [], role="Query", parse_deflines=settings.parse_deflines, warn=ignore, molecule=molecule
            )
        )


def strategy_seeds() -> Iterator[bytes]:
    yield from written_files("-out report -export_search_strategy")
    yield compact((INPUTS / "structured-strategy.asn").read_bytes())


_ASN1 = Target(read_values, value_seeds, TEXT_MODULES, 240, WORDS, is_text=True, uses_pointers=False)
TARGETS = {
    "asn1": _ASN1,
    "archives": _ASN1._replace(run=format_archive, seeds=archive_seeds, longest=8000, runs=50_000),
    "strategies": _ASN1._replace(run=import_strategy, seeds=strategy_seeds, longest=3000, runs=50_000),
}
