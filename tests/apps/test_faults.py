"""What every program does when the machine or the user lets it down."""

import errno
import os
import resource
import shutil
import signal
import subprocess
import sys
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import pytest

from cyblast.api.search import Search
from cyblast.apps import job
from cyblast.apps.commands import COMMANDS
from support.command import CYBLAST, run_cyblast
from support.every_program import PRINTERS, QUICK_PRINTERS, WRITERS, prepare, run
from support.examples import QUERY, ROOT


@pytest.fixture(scope="module")
def prepared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("prepared")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        prepare()
    return folder


@pytest.fixture(autouse=True)
def inputs(prepared, tmp_path):
    shutil.copytree(prepared, tmp_path, dirs_exist_ok=True)


@contextmanager
def piped(descriptor):
    """Gives the end from which to read what is written to a standard stream."""
    (reader, writer), former = os.pipe(), os.dup(descriptor)
    with open(reader, "rb") as stream:
        os.dup2(writer, descriptor)
        os.close(writer)
        try:
            yield stream
        finally:
            os.dup2(former, descriptor)
            os.close(former)


def on_full_disk(command, room=0):
    """The exit code and standard error, if no file may grow beyond `room` bytes."""
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.MonkeyPatch.context() as patch, piped(1), piped(2) as errors:
        patch.setattr(sys, "dont_write_bytecode", True)
        resource.setrlimit(resource.RLIMIT_FSIZE, (room, limits[1]))
        try:
            code = run(command)
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        os.write(2, b"\0")
        return code, errors.read1().decode().rstrip("\0")


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def test_every_program_is_tried():
    assert {command.split()[0] for command in (*PRINTERS, *WRITERS)} == set(COMMANDS)


@pytest.mark.parametrize("command", [*(f"{command} {flag} new" for command, flag in PRINTERS.items()), *WRITERS])
def test_a_full_disk_is_exit_6_and_leaves_nothing_that_looks_like_an_answer(command):
    before = contents()
    code, errors = on_full_disk(command)
    assert code == 6
    assert "BLAST failed to write output" in errors
    assert {path.name for path in contents().keys() - before.keys()} <= {"formatdb.log", "new_1.json"}


def test_a_report_that_was_cut_short_is_called_incomplete():
    code, errors = on_full_disk("blastp -query q.fa -db proteins -out report", room=100)
    assert (code, errors.splitlines()[0]) == (6, "Warning: the report in report is incomplete")


def test_a_full_disk_spares_a_checkpoint_that_was_to_be_renewed():
    before = contents()
    code, _ = on_full_disk("psiblast -in_pssm q.smp -out_pssm q.smp -db proteins -num_iterations 2 -outfmt 6", room=100)
    assert (code, contents()) == (6, before)


@pytest.mark.parametrize("command", [*QUICK_PRINTERS, WRITERS[0], "link folder", "--help"])
def test_a_closed_pipe_is_silent(command, capfd):
    with piped(1) as reader:
        reader.close()
        code = run(command)
    assert (code, capfd.readouterr().err) == (141, "")


def files_read_by(command):
    """With one of each database that has no extension by which it would be known."""
    parts = {"proteins": "proteins.pdb", "genes": "genes.ndb", "profiles": "profiles.rps"}
    return [
        parts.get(word, word)
        for word in command.split()[1:]
        if word in parts or word.endswith(".fa") or word == "archive"
    ]


@pytest.mark.parametrize("command", QUICK_PRINTERS)
@pytest.mark.parametrize("link", [os.symlink, os.link])
def test_no_output_overwrites_an_input(command, link, capfd):
    inputs = files_read_by(command)
    for number, name in enumerate(inputs):
        link(name, f"link{number}")
        before = contents()
        code, _, errors = run_cyblast(f"{command} {PRINTERS[command]} link{number}", capfd)
        assert (code, "would be overwritten" in errors, contents()) == (1, True, before), name
    assert inputs


@pytest.mark.parametrize(
    "command",
    [
        "blastp -query q.fa -db proteins -seqidlist pssms.txt -out pssms.txt",
        "blastp -query q.fa -db proteins -matrix pssms.txt -export_search_strategy pssms.txt",
        "blastp -query q.fa -db proteins -logfile proteins.pot",
        "blastn -query n.fa -subject n.fa -filtering_db genes -out genes.ndb",
        "tblastn -in_pssm q.smp -db genes -out q.smp",
        "psiblast -in_pssm q.smp -db proteins -out_ascii_pssm q.smp",
        "psiblast -query q.fa -db proteins -taxidlist pssms.txt -out_pssm pssms.txt",
        "psiblast -query q.fa -db proteins -phi_pattern pssms.txt -out pssms.txt",
        "blastall -p blastp -i q.fa -d proteins -O q.fa",
        "blastpgp -i q.fa -d proteins -C proteins.pog",
        "blast_formatter -archive archive -out proteins.pos",
        "makeblastdb -in 'q.fa s.fa' -dbtype prot -out new -logfile s.fa",
    ],
)
def test_nor_does_any_other_output_or_input_go_unchecked(command, capfd):
    before = contents()
    code, _, errors = run_cyblast(command, capfd)
    assert (code, "would be overwritten" in errors, contents()) == (1, True, before)


@pytest.mark.parametrize(("number", "ending"), [(0, "Gap Penalties"), (5, "</BlastOutput>"), (7, "# BLAST processed")])
def test_a_report_gets_its_ending_only_if_the_search_is_complete(number, ending, capfd):
    command = f"blastp -query many.fa -db proteins -outfmt {number}"
    Path("many.fa").write_text(f">q\n{QUERY}\n" * 100)  # more than a batch
    assert ending in run_cyblast(command, capfd).out
    Path("many.fa").write_text(f">q\n{QUERY}\n" * 100 + ">bad\n??????\n")
    code, out, _ = run_cyblast(command, capfd)
    assert (code, bool(out), ending in out) == (1, True, False)


@pytest.mark.parametrize(
    "error",
    [
        MemoryError(),
        OSError(errno.ENOMEM, "Cannot allocate memory"),
        ImportError("kappa.so: failed to map segment from shared object"),
    ],
)
@pytest.mark.parametrize(("owner", "name"), [(Search, "batches"), (job, "open_report")])
def test_lack_of_memory_is_exit_4(error, owner, name, monkeypatch, capfd):
    def fail(*arguments):
        raise error

    monkeypatch.setattr(owner, name, fail)
    assert run_cyblast("blastp -query q.fa -db proteins -out report", capfd) == (4, "", "BLAST ran out of memory\n")
    assert not os.path.exists("report")


def test_results_stream_from_standard_input_until_ctrl_c():
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    heed_ctrl_c = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)  # a shell's background jobs ignore it
    command = [*CYBLAST, "blastp", "-db", "proteins", "-outfmt", "6"]
    with subprocess.Popen(command, text=True, preexec_fn=heed_ctrl_c, **pipes) as process:
        process.stdin.write(f">q\n{QUERY}\n" * 100)  # more than a batch
        process.stdin.flush()
        assert process.stdout.readline().startswith("q\ts\t")
        process.send_signal(signal.SIGINT)
        _, err = process.communicate(timeout=60)
    assert (process.returncode, err) == (-signal.SIGINT, "")


NETWORK_WATCH = """
import sys
from support.every_program import QUICK_PRINTERS, WRITERS, run

events = []
sys.addaudithook(lambda event, _: event.startswith(("socket.", "urllib.", "subprocess.")) and events.append(event))
reports = [f"blastp -query q.fa -db proteins -out report -outfmt {each}" for each in (5, 11, 16, 18, "0 -html")]
codes = {run(command) for command in (*QUICK_PRINTERS, *WRITERS, *reports)}

from cyblast.api import blastp

next(blastp("q.fa", "proteins")).to_biopython()  # its XML names a DTD by its address
found = events.copy()

import socket

socket.socket().close()
print(codes, found, events, file=sys.stderr)
"""


def test_no_program_touches_the_network_or_starts_another():
    path = os.pathsep.join(filter(None, (str(ROOT / "tests"), os.environ.get("PYTHONPATH"))))
    command = [sys.executable, "-c", NETWORK_WATCH]
    watch = subprocess.run(command, capture_output=True, text=True, env={**os.environ, "PYTHONPATH": path})
    assert watch.stderr.splitlines()[-1] == "{0} [] ['socket.__new__']", watch.stderr
