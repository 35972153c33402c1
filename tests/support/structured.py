"""Small searches for the structured reports, run in a folder that has their inputs."""

import shutil
from pathlib import Path

from cases import structured
from support.command import run_cyblast
from support.examples import ROOT

FILES = {
    "q.fa": structured.QUERIES,
    "p.fa": structured.PROTEINS,
    "g.fa": structured.GENES,
    "c.fa": structured.CONTIGS,
    "ncbi.asn": structured.ARCHIVE,
    "ncbi.strategy": structured.STRATEGY,
}
PROTEIN = structured.PROTEIN


class Runner:
    def __init__(self, capfd):
        self._capfd = capfd
        for name, source in FILES.items():
            shutil.copy(ROOT / source, name)

    def __call__(self, command):
        """What a command writes to its -out file."""
        code, _, err = run_cyblast(f"{command} -out out", self._capfd)
        assert code == 0, err
        return Path("out").read_bytes()

    def outcome(self, command):
        return run_cyblast(command, self._capfd)

    def archive(self, search):
        Path("a.asn").write_bytes(self(f"{search} -outfmt 11"))
        return Path("a.asn").read_text()
