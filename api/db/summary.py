"""The summary of a database in JSON, which makeblastdb stores (.pjs, .njs) and blastdbcmd -metadata prints."""

import os
from collections.abc import Mapping
from typing import NamedTuple

from cyblast.api.inputs.molecules import Molecule


class Summary(NamedTuple):
    name: str
    molecule: Molecule
    version: int
    title: str
    letters: int
    sequences: int
    moment: tuple[int, ...]  # year, month, day, hour and minute
    volumes: int
    taxids: int  # how many there are
    sizes: Mapping[str, int]  # in bytes, by the name of each file

    def as_json(self) -> str:
        import json

        fields = {
            "version": "1.2",
            "dbname": os.path.basename(self.name),
            "dbtype": self.molecule.name.capitalize(),
            "db-version": self.version,
            "description": self.title,
            "number-of-letters": self.letters,
            "number-of-sequences": self.sequences,
            "last-updated": "{:04}-{:02}-{:02}T{:02}:{:02}:00".format(*self.moment) if self.moment else "",
            "number-of-volumes": self.volumes,
            "number-of-taxids": self.taxids,
            "bytes-total": sum(self.sizes.values()),
            "bytes-to-cache": sum(size for file, size in self.sizes.items() if file.endswith(("in", "sq"))),
            "files": sorted(self.sizes),
        }
        return json.dumps(fields, indent=2) + "\n"
