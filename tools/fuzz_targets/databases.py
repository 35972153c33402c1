"""The files of BLAST databases. An input stands for one file of a small database, and the others stay whole.

Each target goes on to the code that trusts what was parsed: it reads sequences, applies masks and looks up ids.
"""

import io
import os
import struct
from collections.abc import Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any
from unittest import mock

from cyblast.api import PSSM, make_database, make_profile_database, rpsblast
from cyblast.api.db.alias_file import read_settings
from cyblast.api.db.aliases import AliasReader
from cyblast.api.db.companions import open_volumes
from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.headers import decode_header
from cyblast.api.db.id_query import names_of
from cyblast.api.db.index import Files, VolumeIndex, parse_index
from cyblast.api.db.isam import require_whole_isam
from cyblast.api.db.lists import NumberList, read_list, read_oid_bitmap
from cyblast.api.db.lookup import Lookup, Stretch
from cyblast.api.db.mask_data import MaskReader
from cyblast.api.db.masks import number_algorithms, read_mask_index, require_whole_masks
from cyblast.api.db.paths import reading, split_names
from cyblast.api.db.shared_index import SharedIndex
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.db.volumes import Volume, VolumeSeqSrc
from cyblast.api.db.writer import keys
from cyblast.api.db.writer.entries import Entry
from cyblast.api.db.writer.headers import encode_header
from cyblast.api.db.writer.inputs import copied_defline
from cyblast.api.db.writer.lists import binary_gi_list, binary_id_list
from cyblast.api.errors import DatabaseError
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.molecules import NUCLEOTIDE, PROTEIN
from cyblast.core.letters.packed import masks_of, view
from cyblast.core.options import RELEASES
from fuzz_targets import PROTEIN as QUERY
from fuzz_targets import Target, ignore

MODULES = ("api/db/*.pyx", "core/letters/packed.pyx", "core/seqsrc.pyx", "core/sequence.pyx")
PROFILE_MODULES = ("api/db/files.pyx", "core/rps/*.pyx", "core/aa_ungapped.pyx")

HEADERS = (
    "gi|5|ref|NP_000509.1| one\1gi|6|sp|P68871.2|HBB_HUMAN two",
    *("myid", "123", "gnl|db|tag", "gnl|db|7", "pdb|1ABC|A", "pdb|1ABC|AB", "pir||S12345", "tr|A0A023GPI8|"),
    *("pat|US|RE33188|1", "pgp|US|123|4", "gim|3", "bbs|12 naïve"),
)
PROTEINS = "".join(f">{header}\nMKvlA\n" for header in HEADERS)
GENES = ">a\nACgtRYacNNNGT\n>b\nA\n>c\nAC" + "N" * 16 + "g\n"
SAMPLES = {  # the kind, the version and the sequences of each
    "proteins4": ("prot", 4, PROTEINS),
    "proteins5": ("prot", 5, PROTEINS),
    "genes": ("nucl", 4, GENES),
    "regions": ("nucl", 5, ">\nAn\n" * 33),  # more than are checked together
}
AMBIGUOUS_LENGTHS = (0, 1, 13, 70, 5000)
LIST_KINDS = ("gi", "taxid", "seqid", "oids")
ALIAS_MEMBERS = ("proteins4", "proteins5", "inner", "outer", "input")
ALIAS_WORDS = (
    *(b"\n%b " % key for key in b"TITLE DBLIST NSEQ LENGTH STATS_NSEQ STATS_TOTLEN FIRST_OID LAST_OID".split()),
    *(b"\nMEMB_BIT 1", b"\nOIDLIST oids", b"\nGILIST gi", b"\nSEQIDLIST seqid", b"\nTAXIDLIST taxid", b"\nTILIST "),
    *(f" {name}".encode() for name in ALIAS_MEMBERS),
    *(b".unfinished-build", b'"', b"\xff\xfe"),
)
OWN_SIZE = 128  # from this first byte on, an input keeps its size
EDIT = struct.Struct("<HB4s")  # which of a file's places, how many bytes to write there, and those

Choices = Sequence[tuple[str, str]]  # of a sample and the ending of one of its files


@cache
def samples(folder: str) -> dict[str, VolumeIndex]:
    """They are made in the working folder, with lists and aliases."""
    volumes = {}
    for name, (dbtype, version, text) in SAMPLES.items():
        options: dict[str, Any] = {"dbtype": dbtype, "blastdb_version": version, "lcase_masking": True}
        if dbtype == "prot":
            options |= {"parse_seqids": True, "taxid_map": {"myid": 562, "123": 9606}}
        make_database(io.StringIO(text), name, **options)
        (volumes[name],) = open_volumes([f"{folder}/{name}"], PROTEIN if dbtype == "prot" else NUCLEOTIDE).values()
    for path, content in {
        "gi": b"5 # one\n7\n",
        "taxid": b"562\n",
        "seqid": b">myid\nsp|P68871|\n",
        "oids": b"\0\0\0\x0c\xa5\x80\0\0",
        "inner.pal": b"DBLIST proteins4\nFIRST_OID 2\n",
        "outer.pal": b"DBLIST input\n",
    }.items():
        Path(path).write_bytes(content)
    return volumes


def sample(name: str) -> VolumeIndex:
    return samples(os.getcwd())[name]


def write(path: str, content: bytes) -> str:
    """Emptying the file first would take several times as long."""
    descriptor = os.open(path, os.O_WRONLY | os.O_CREAT, 0o666)
    os.ftruncate(descriptor, os.write(descriptor, content))
    os.close(descriptor)
    return path


def with_file(files: Files, ending: str, content: bytes) -> Files:
    changed = Files(files.stem)
    changed.update(files)
    changed[ending] = DatabaseFile(write(ending, content), in_place=True)
    return changed


@cache
def content_of(path: str) -> bytes:
    return Path(path).read_bytes()


def chosen(choices: Choices, data: bytes) -> tuple[VolumeIndex, str, bytes]:
    """The first byte chooses the file that the others stand for."""
    name, ending = choices[data[0] % len(choices) if data else 0]
    return sample(name), ending, data[1:]


def replaced(choices: Choices, data: bytes) -> tuple[VolumeIndex, str, Files]:
    """Most inputs are cut or filled up to the true size of their file, or few would get past the check of that."""
    whole, ending, content = chosen(choices, data)
    if data and data[0] < OWN_SIZE:
        true = content_of(whole.stem + ending)
        content = content[: len(true)] + true[len(content) :]
    return whole, ending, with_file(whole.files, ending, content)


def seeds_of(choices: Choices) -> Iterator[bytes]:
    for number, (name, ending) in enumerate(choices):
        yield bytes([number]) + content_of(sample(name).stem + ending)


@cache
def places_in(content: bytes) -> list[int]:
    """Large files are nearly all zeros, which nothing reads."""
    return sorted({max(place - back, 0) for place, byte in enumerate(content) if byte for back in range(-3, 2)})


def edited(content: bytes, edits: bytes) -> bytes:
    """An edit of 255 bytes cuts the file short there."""
    changed, places = bytearray(content), places_in(content)
    for number, size, replacement in EDIT.iter_unpack(edits[: len(edits) // EDIT.size * EDIT.size]):
        place = places[number * len(places) >> 16]
        if size == 0xFF:
            del changed[place:]
        else:
            changed[place : place + size % 4 + 1] = replacement[: size % 4 + 1]
    return bytes(changed)


INDEX_FILES = [(name, "in") for name in SAMPLES] + [("proteins4", "sq"), ("genes", "sq")]


def read_volume(data: bytes) -> None:
    whole, _, files = replaced(INDEX_FILES, data)
    index = parse_index(files, whole.molecule)
    volume = Volume(index)
    source = VolumeSeqSrc([volume])
    for oid in {0, source.oid_count // 2, source.oid_count - 1} if source.oid_count else ():
        assert max(source[oid], default=0) < len(whole.molecule.alphabet.letters)
        assert volume.header(oid)
    assert source.tally()[:2] == (index.letters, index.sequences)
    assert 0 <= source.bytes_before(1) <= len(index.files["sq"])
    volume.mentioning(b"\x1a")


@cache
def index_of_one_gene(folder: str, length: int, block_size: int) -> VolumeIndex:
    whole, bases = samples(folder)["genes"], 2 + length // 4
    tables = (0, len(whole.files["hr"]), 1, bases + block_size, bases, bases + block_size)
    head = struct.pack(">5I", 4, 0, 0, 0, 1) + struct.pack("<QI", length, 0)
    return parse_index(with_file(whole.files, "in", head + struct.pack(">6I", *tables)), NUCLEOTIDE)


def read_ambiguities(data: bytes) -> None:
    """Three bytes choose the length of a sequence and a part of it, and the others are its block of runs."""
    choice, first, second = data[:3].ljust(3)
    length, block = AMBIGUOUS_LENGTHS[choice % len(AMBIGUOUS_LENGTHS)], data[3:]
    index = index_of_one_gene(os.getcwd(), length, len(block))
    files = with_file(index.files, "sq", bytes(1 + length // 4) + bytes([length % 4]) + block)
    source = VolumeSeqSrc([Volume(index._replace(files=files))])
    start, stop = sorted((length * first // 255, length * second // 255))
    codes = source[0]
    assert view(source, 0, start, stop) == (bytes(stop - start), codes[start:stop])
    assert len(codes) == length and not codes.translate(None, bytes(range(15)))


def ambiguity_seeds() -> Iterator[bytes]:
    yield bytes.fromhex("02 40ff 00000003 50000004 a0000005 f2000008")
    yield bytes.fromhex("03 1080 00000003 f2000008 a0000005 50000004")
    yield bytes.fromhex("04 20f0 80000004 f00f0000 00000002 5fff0000 00000100")


def read_header(data: bytes) -> None:
    """What reports and lookups take from it, and its copy in another database."""
    try:
        deflines = decode_header(data, 7)
    except ValueError as error:
        raise DatabaseError(str(error)) from None
    for line in deflines:
        assert all(isinstance(name, str) for name in (line.seqid, line.given_id, line.accession, *names_of(line)))
    try:
        entries = [Entry(list(map(copied_defline, deflines)), b"")]
    except ValueError as error:
        raise DatabaseError(str(error)) from None
    keys.string_records(entries, 0), keys.accession_records(entries, 0), keys.gi_numbers(entries)
    copies = decode_header(encode_header(entries[0].deflines, 0), 7)
    assert [line.title for line in copies] == [line.title for line in deflines]


def header_seeds() -> Iterator[bytes]:
    yield from map(Volume(sample("proteins4")).header, range(len(HEADERS)))
    yield Volume(sample("genes")).header(0)
    yield encode_header([Defline((), "TPA: a , b &amp;", "", (5,), 3, (6, 7), 8)], 0)
    yield bytes.fromhex("3081 14 3012 a003 1a0174 a107 3005 ab03 020105 a902 0500")  # with definite lengths


MASK_FILES = [(name, ending) for name in ("genes", "proteins4") for ending in ("aa", "ab")]


def read_masks(data: bytes) -> None:
    whole, _, files = replaced(MASK_FILES, data)
    require_whole_masks(files["aa"], [files["ab"]])
    index = read_mask_index(whole._replace(files=files))
    assert index is not None
    for algorithm in list(number_algorithms([index]).values())[:2]:
        volume, reader = Volume(whole), MaskReader(index, index.numbers[algorithm])
        volume.load_masks(reader)
        source = VolumeSeqSrc([volume])
        for oid in (0, whole.sequences - 1):
            masks = masks_of(source, oid)
            ends = [0, *(end for mask in masks for end in mask), source.length(oid)]
            assert ends == sorted(ends) and masks == reader.ranges(oid, ends[-1], True)


@cache
def settings_tried(folder: str) -> set[int]:
    return set()


def read_alias(data: bytes) -> None:
    """Without slashes, it can name only the files of the working folder.

    Following an alias takes ten times as long as parsing it. So that is done only for settings that are new, and for
    only a few of the many that begin by naming no database.
    """
    folder = os.getcwd()
    path = write(f"{folder}/input.pal", data.replace(b"/", b"_"))
    texts, numbers = read_settings(DatabaseFile(path), ignore)
    key, tried = hash((*texts.items(), *numbers.items())), settings_tried(folder)
    if key in tried or (split_names(texts["DBLIST"])[0] not in ALIAS_MEMBERS and key % 8):
        return
    tried.add(key)
    opened = {f"{folder}/{name}": samples(folder)[name] for name in ("proteins4", "proteins5")}
    with reading(path):
        volumes = VolumeSet(AliasReader(PROTEIN, [], ignore).join([path]), PROTEIN, opened)
    size = volumes.for_statistics(volumes.size(RELEASES["2.17"]))
    assert 0 <= min(size) <= max(size) < 2**63 and volumes.deflines(0)


def alias_seeds() -> Iterator[bytes]:
    yield b'#\n# Alias file created: today\n#\nTITLE t\nDBLIST "proteins4" \nNSEQ 5\nLENGTH 70\n'
    yield b"DBLIST proteins5 inner\r\nSTATS_NSEQ 9\r\nSTATS_TOTLEN 900\r\nLAST_OID 20"
    yield b"DBLIST proteins4\nOIDLIST oids\nMEMB_BIT 1\nMAXOID 3\n"
    yield b"DBLIST inner\nGILIST gi\nother\n"
    yield "DBLIST proteins5\nTAXIDLIST taxid\n".encode("utf-16")


@cache
def deflines_of(folder: str) -> list[list[Defline]]:
    volume = Volume(samples(folder)["proteins4"])
    return [decode_header(volume.header(oid), oid) for oid in range(volume.oid_count)]


def lookup_in(index: VolumeIndex) -> Lookup:
    return Lookup([Stretch(range(index.sequences), index)], deflines_of(os.getcwd()).__getitem__)


def read_id_list(data: bytes) -> None:
    """The first byte chooses its kind, whether it is negative, and the version of the database."""
    choice, path = data[0] if data else 0, write("list", data[1:])
    kind = LIST_KINDS[choice % len(LIST_KINDS)]
    if kind == "oids":
        assert read_oid_bitmap(path).bit_length() <= 8 * len(data)
        return
    with reading(path):
        listed = read_list(kind, path)._replace(negative=bool(choice & 4))
    assert lookup_in(sample("proteins5" if choice & 8 else "proteins4")).select(listed) >> len(HEADERS) == 0


def list_seeds() -> Iterator[bytes]:
    sample("proteins4")
    yield from (bytes([number]) + Path(kind).read_bytes() for number, kind in enumerate(LIST_KINDS))
    yield b"\x0c" + binary_gi_list("gi")[0]
    yield b"\x0a" + binary_id_list("seqid", "t", None, ignore)


ISAM_FILES = [("proteins4", ending) for ending in ("si", "sd", "ni", "nd")]


def read_isam(data: bytes) -> None:
    whole, ending, files = replaced(ISAM_FILES, data)
    require_whole_isam(files[f"{ending[0]}i"], files[f"{ending[0]}d"])
    lookup = lookup_in(whole._replace(files=files))
    assert set(lookup.find("myid" if ending[0] == "s" else "gi|6")) <= {0, 1}


SHARED_FILES = [("proteins5", ending) for ending in ("db", "tf", "to")]


def read_shared_index(data: bytes) -> None:
    """The input is a list of edits."""
    whole, ending, edits = chosen(SHARED_FILES, data)
    files = with_file(whole.shared, ending, edited(content_of(whole.shared.stem + ending), edits))
    lookup = lookup_in(whole._replace(shared=files))
    if ending == "db":
        assert set(lookup.find("P68871")) <= {0}
    else:
        SharedIndex(files).require_whole_lists(Files(""))
        assert lookup.select(NumberList("taxid", {562}, negative=True)) >> len(HEADERS) == 0


PROFILE_FILES = ("aux", "rps", "freq", "loo")


@cache
def profile_files(folder: str) -> dict[str, bytes]:
    pssms = [PSSM.from_alignment([letters, letters.replace("F", "Y")]) for letters in (QUERY[:12], QUERY[12:])]
    make_profile_database(pssms, f"{folder}/profiles", index=False, threshold=14, blastdb_version=4)
    return {ending: Path(f"profiles.{ending}").read_bytes() for ending in PROFILE_FILES}


def search_profiles(data: bytes) -> None:
    """The first byte chooses a file, the statistics and the seeding. The rest is a list of edits."""
    choice = data[0] if data else 0
    ending = PROFILE_FILES[choice % len(PROFILE_FILES)]
    whole = profile_files(os.getcwd())[ending]
    write(f"profiles.{ending}", edited(whole, data[1:]))
    try:
        with mock.patch.dict(os.environ, {"CYBLAST_SIMD": "scalar"} if choice & 8 else {}):
            (result,) = rpsblast([QUERY], "profiles", comp_based_stats=choice >> 2 & 1)
    finally:
        write(f"profiles.{ending}", whole)
    assert all(1 <= hsp.subject_start <= hsp.subject_end <= hit.length for hit in result.hits for hsp in hit.hsps)


def edit_seeds(choices: int) -> Iterator[bytes]:
    return (bytes([choice]) for choice in range(choices))


_target = partial(Target, checked=MODULES, uses_pointers=False)  # DatabaseFile guards the ends of its own blocks

TARGETS = {
    "db_index": _target(read_volume, partial(seeds_of, INDEX_FILES), longest=512),
    "db_ambiguities": _target(read_ambiguities, ambiguity_seeds, longest=64),
    "db_headers": _target(read_header, header_seeds, longest=256, words=[b"BL_ORD_ID", b"|"], uses_pointers=True),
    "db_masks": _target(read_masks, partial(seeds_of, MASK_FILES), longest=320, words=[b"\x0210\x0310:"]),
    "db_aliases": _target(read_alias, alias_seeds, longest=96, words=ALIAS_WORDS, is_text=True),
    "db_lists": _target(read_id_list, list_seeds, longest=96, words=[h.encode() for h in HEADERS[1:]], is_text=True),
    "db_isam": _target(read_isam, partial(seeds_of, ISAM_FILES), longest=640),
    "db_lmdb": _target(read_shared_index, partial(edit_seeds, len(SHARED_FILES)), longest=1 + 4 * EDIT.size),
    "db_profiles": Target(search_profiles, partial(edit_seeds, 16), PROFILE_MODULES, 1 + 4 * EDIT.size, runs=100_000),
}
