"""A small search is mostly imports, at a third of a millisecond each. These are the ones that it may make."""

import re
import subprocess
import sys

import pytest

from support.every_program import prepare

# Of the standard library, with whatever these import themselves.
STANDARD = (
    "__future__ array atexit bisect collections.abc contextlib errno functools gc importlib.machinery math re struct "
    "typing"
)
ONLY_ON_REQUEST = (
    r"cluster|archive|asn1|\.results|\.records|statistics|option_types|\.usage|\.process|"  # other features
    r"inputs\.(compression|formats|flat_files)|taxonomy|db\.(lists|lookup)|culling|best_hit|smith_waterman|\.phi|\.rps"
)
NUCLEOTIDES_ONLY, PROTEINS_ONLY = r"blastn$|\.na_|nascan|greedy", r"proteins$|\.aa_|kappa"
NO_DATABASE = r"api\.db\.(?!files)"

# The command, how many of cyblast's modules it may import, and which it may not.
BUDGETS = [
    ("blastp -query q.fa -subject s.fa -outfmt 6", 141, f"{NUCLEOTIDES_ONLY}|{NO_DATABASE}|link_hsps"),
    ("blastn -query n.fa -db genes", 157, f"{PROTEINS_ONLY}|in_memory|seqid_parser"),
    ("tblastn -query q.fa -db genes -outfmt 6", 162, f"{NUCLEOTIDES_ONLY}|in_memory"),
    ("psiblast -query q.fa -subject s.fa", 151, f"{NUCLEOTIDES_ONLY}|{NO_DATABASE}"),
    ("makeblastdb -in s.fa -dbtype prot -out new", 70, r"api\.settings|engine|backend|reports"),
]
WATCH = """
import sys, {allowed}
before = set(sys.modules)
from cyblast.apps.main import main
code = main()
print(code, *sys.modules.keys() - before, file=sys.stderr)
"""


@pytest.mark.parametrize(("command", "most", "unwanted"), BUDGETS, ids=[each[0] for each in BUDGETS])
def test_a_small_run_imports_only_what_it_needs(command, most, unwanted):
    prepare()
    allowed = STANDARD.split() + ["fcntl", "heapq", "lmdb"] * command.startswith("makeblastdb")
    script = WATCH.format(allowed=", ".join(allowed))
    run = subprocess.run([sys.executable, "-c", script, *command.split()], capture_output=True, text=True)
    code, *names = run.stderr.splitlines()[-1].split()
    assert code == "0"
    assert [name for name in names if not name.startswith(("cyblast", "_cython", "cython", "lmdb"))] == []
    assert [name for name in names if re.search(f"{ONLY_ON_REQUEST}|{unwanted}", name)] == []
    assert len(names) <= most
