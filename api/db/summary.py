"""The summary of a database in JSON, which makeblastdb stores (.pjs, .njs) and blastdbcmd -metadata prints."""

import os
from collections.abc import Mapping

from cyblast.api.inputs.molecules import Molecule
from cyblast.core.tuples import NamedTuple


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
        files = ",".join(f"\n    {_quoted(file)}" for file in sorted(self.sizes))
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
        }
        lines = (
            f'  "{key}": {_quoted(value) if isinstance(value, str) else value},\n' for key, value in fields.items()
        )
        return "{\n" + "".join(lines) + f'  "files": [{files}\n  ]\n}}\n'


def _quoted(text: str) -> str:
    """Importing json would be a twentieth of making a small database."""
    if text.isascii() and text.isprintable() and '"' not in text and "\\" not in text:
        return f'"{text}"'
    import json

    return json.dumps(text)
