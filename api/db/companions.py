"""Opening volumes with all the files that go with them, and refusing any of those that is truncated.

Only the heads of the files are read, so that the time does not depend on the size of a database.
"""

import struct
from collections.abc import Iterable

from cyblast.api.db.files import DatabaseFile
from cyblast.api.db.index import Files, VolumeIndex, read_index
from cyblast.api.inputs.molecules import PROTEIN, Molecule

_READ_KEYS = "snp"  # the letters of the ISAM files of strings, GIs and IPGs
_UNREAD_KEYS = "ht"  # likewise for hashes and traces
_GI_TABLE = struct.Struct(">8xII16x")  # the head of a .pog file: the size of a GI, and their number


def open_volumes(paths: Iterable[str], molecule: Molecule) -> dict[str, VolumeIndex]:
    """By their paths, which have no extension. The files are all of one build, even if another is just put in place."""
    volumes = {path: read_index(path, molecule) for path in paths}
    sharing: dict[str, list[VolumeIndex]] = {}
    for volume in volumes.values():
        _open_own_files(volume)
        if volume.shared.stem:
            sharing.setdefault(volume.shared.stem, []).append(volume)
    for group in sharing.values():
        _open_shared_files(group)
    for volume in volumes.values():
        volume.files["in"].require_unreplaced()
    return volumes


def _open_own_files(volume: VolumeIndex) -> None:
    """Other programs use endings such as .psi and .ppi too, so such a file is checked only beside its twin."""
    unread = Files(volume.stem)
    for letter in _READ_KEYS + _UNREAD_KEYS:
        files = volume.files if letter in _READ_KEYS else unread
        if f"{letter}i" in files.open(f"{letter}i") and f"{letter}d" in files.open(f"{letter}d"):
            from cyblast.api.db.isam import require_whole_isam

            require_whole_isam(files[f"{letter}i"], files[f"{letter}d"])
    if "aa" in volume.files.open("aa") and "ab" in volume.files.open("ab"):
        from cyblast.api.db.masks import require_whole_masks

        require_whole_masks(volume.files["aa"], [volume.files["ab"], *Files(volume.stem).open("ac").values()])
    if "og" in unread.open("og"):
        _require_whole_gi_table(unread["og"])
    if volume.molecule is PROTEIN and "rps" in volume.profiles.open("rps"):
        volume.profiles.open("aux", "loo", "freq")


def _require_whole_gi_table(file: DatabaseFile) -> None:
    size, count = _GI_TABLE.unpack(file.read(0, _GI_TABLE.size))
    file.require_at_least(_GI_TABLE.size + size * count)


def _open_shared_files(volumes: list[VolumeIndex]) -> None:
    from cyblast.api.db.shared_index import SharedIndex

    files = volumes[0].shared
    if "db" in files.open("db"):
        index = SharedIndex(files.open("tf", "to"))
        index.require_whole_lists(Files(files.stem).open("os", "ot"))
        for volume in volumes:
            index.oids_of(volume)
            volume.shared.update(files)
