"""Small databases with indexes of ids and taxids, made as a user would."""

import io
import struct
from pathlib import Path

from cyblast.api.db.writer.make import make_database
from cyblast.api.subjects.on_disk import open_stored
from cyblast.core.options import RELEASES

MIXED = """\
>gi|5|ref|NP_000509.1| hemoglobin\1gi|6|sp|P68871.2|HBB_HUMAN its twin\1gb|AAA12345.1| a third
MVHLTPEEKSAVTALWGKVNVDEVGGEALGRLLVVYPWTQRFFESFGDLS
>myid second
MKTAYIAKQRQISFVKSHFSRQLEERLGLIEVQ
>gnl|db|tag
MKVLAUO*
>pdb|1ABC|A chain A
MKKLLPTAAAGLLLLAAQPAMA
>pdb|1ABC|a chain a
MKKLLPT
>pir||S12345 by name
ACDEFGHIK
>123 a number
ACDEFGHIKWW
>pat|US|RE33188|1 a patent
WWACD
>NP_000510.1 old
MMMK
>NP_000510.2 new
MMMKK
"""
MIXED_TAXIDS = {"NP_000509.1": 9606, "P68871.2": 9598, "AAA12345.1": 9606, "myid": 562, "123": 561}


def make(text, name="db", dbtype="prot", parse_seqids=True, **options):
    make_database(io.StringIO(text), name, dbtype=dbtype, parse_seqids=parse_seqids, **options)
    return name


def make_mixed(version=5, name="db"):
    return make(MIXED, name, taxid_map=MIXED_TAXIDS, blastdb_version=version)


def make_numbered(count, name="db", **options):
    """Entry n has the GI 100 + n, the id sn and the taxid 10 + n % 3."""
    text = "".join(f">gi|{100 + n}|lcl|s{n}\nMKV\n" for n in range(count))
    return make(text, name, taxid_map={f"s{n}": 10 + n % 3 for n in range(count)}, **options)


def write_number_index(stem, records, key_format="I"):
    """Of (key, OID) pairs. It has no samples, which cyblast does not read."""
    data = b"".join(struct.pack(f">{key_format}I", *record) for record in sorted(records))
    Path(f"{stem}d").write_bytes(data)
    Path(f"{stem}i").write_bytes(struct.pack(">5I16x", 1, 5 * (key_format == "Q"), len(data), len(records), 0))


def opened(name="db"):
    def warn(message):
        raise AssertionError(message)

    return open_stored(name, None, RELEASES["2.17"], warn)
