import os
import subprocess
from pathlib import Path

import pytest

from cyblast.apps.commands import NCBI_COMMANDS


@pytest.mark.unsanitized
def test_a_command_needs_nothing_of_its_environment(cyblast):
    assert cyblast("link 'my bin'").code == 0
    Path("typing.py").write_text("raise SystemExit('a module of the pipeline was imported')")
    flags = ["-query", "q.fa", "-subject", "s.fa", "-evalue", "1e-5", "-outfmt", "6 qacc sacc"]
    environment = {"PATH": os.path.abspath("my bin"), "PYTHONPATH": os.getcwd(), "PYTHONHOME": "/nowhere"}
    run = subprocess.run(["blastp", *flags], env=environment, capture_output=True, text=True)
    assert (run.returncode, run.stdout, run.stderr) == (0, "q\ts\n", "")


def test_its_own_commands_are_renewed_and_removed(cyblast):
    assert cyblast("link bin").code == cyblast("link bin").code == 0
    assert sorted(os.listdir("bin")) == sorted(NCBI_COMMANDS)
    Path("bin/blastn").write_text("#!/bin/sh\necho mine\n")
    assert cyblast("link -remove bin").code == 0
    assert os.listdir("bin") == ["blastn"]


@pytest.mark.parametrize("make", [Path.touch, Path.mkdir, lambda path: path.symlink_to("missing")])
def test_nothing_is_written_beside_a_foreign_command(cyblast, make):
    os.mkdir("bin")
    make(Path("bin/tblastx"))
    outcome = cyblast("link bin")
    assert (outcome.code, os.listdir("bin")) == (1, ["tblastx"])
    assert "has tblastx, which cyblast link did not make" in outcome.err


@pytest.mark.parametrize("arguments", ["a b", "-force", "-remove", "''"])
def test_one_folder_is_needed(cyblast, arguments):
    assert "takes one folder" in cyblast(f"link {arguments}").err
