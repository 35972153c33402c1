"""Turning lists of GIs and of ids into the binary forms that BLAST+ reads faster."""

import os
import struct
import time

from cyblast.api.db.dates import long_date
from cyblast.api.db.limits import LARGEST_GI
from cyblast.api.db.lists import BINARY_GIS, listed_gis, listed_ids
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.db.writer.keys import accession_keys, counted_labels
from cyblast.api.errors import DatabaseError, Warn
from cyblast.api.inputs.deflines import encode_text


def is_binary_gi_list(path: str) -> bool:
    with open(path, "rb") as stream:
        return stream.read(len(BINARY_GIS)) == BINARY_GIS


def binary_gi_list(path: str) -> tuple[bytes, int]:
    """The content of the binary list, and its number of GIs."""
    gis = sorted(listed_gis(path))
    if gis and gis[-1] > LARGEST_GI:
        raise DatabaseError(f"{path}: the GI {gis[-1]} is above {LARGEST_GI}, the largest that a binary list holds")
    return BINARY_GIS + struct.pack(f">{1 + len(gis)}I", len(gis), *gis), len(gis)


def binary_id_list(path: str, title: str, database: VolumeSet | None, warn: Warn) -> bytes:
    """The content of the binary list. It may note the database that it is meant for."""
    keys = [accession_keys(seqid)[:1] for seqid in listed_ids(path)]
    if gis := keys.count(()):
        warn(f"{path}: a binary list of ids holds no GIs. GIs that were left out: {gis}")
    labels = sorted({encode_text(key) for some in keys for key in some})
    body = struct.pack("<Q", len(labels)) + _long_text(title) + _short_text(long_date(time.localtime(), hour_width=2))
    if database is None:
        body += struct.pack("<Q", 0)
    else:
        letters = sum(index.letters for index in database.indexes.values())
        volumes = " ".join(map(os.path.basename, database.indexes))
        body += struct.pack("<Q", letters) + _short_text(database.date) + _long_text(volumes)
    body += counted_labels(labels)
    return struct.pack("<BQ", 0, 9 + len(body)) + body


def _short_text(text: str) -> bytes:
    return counted_labels([encode_text(text)])


def _long_text(text: str) -> bytes:
    data = encode_text(text)
    return struct.pack("<I", len(data)) + data
