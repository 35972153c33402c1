#!/usr/bin/env python3
"""Use each part of an installed cyblast that needs a data file or another package, and print the versions used.

Run it in a copy of examples/. The arguments are the extras that are installed; the others must be reported as missing.
It needs no pytest, whose own dependencies could hide one that cyblast forgot to declare.
"""

import platform
import re
import subprocess
import sys
from collections.abc import Callable
from importlib import import_module, metadata
from pathlib import Path

from cyblast import api

QUERIES, PROTEINS = "queries.fa", "proteins.fa"
BEST_HIT = "sp|B7J1E4|EFP_BORBZ"  # of the first query


def cyblast(arguments: str) -> str:
    command = [str(Path(sys.executable).with_name("cyblast")), *arguments.split()]
    return subprocess.run(command, stdout=subprocess.PIPE, text=True, check=True).stdout


def use_the_command_line() -> None:
    assert BEST_HIT in cyblast(f"blastp -query {QUERIES} -db {PROTEINS} -outfmt 6")
    assert "NC_011333.1" in cyblast("blastn -query gene-queries.fa -db genes.fa -outfmt 5")
    page = cyblast(f"blastx -query gene-queries.fa -db {QUERIES} -html")
    assert "EFP_BORRA" in page and "<script" in page
    cyblast(f"makeblastdb -in {PROTEINS} -dbtype prot -parse_seqids -out proteins")
    assert Path("proteins.pdb").exists()  # written by lmdb
    assert cyblast("blastdbcmd -db proteins -entry B7J1E4 -outfmt %l") == "192\n"


def use_the_library() -> None:
    result, *_ = api.blastp(QUERIES, PROTEINS, num_threads=2, progress=True)
    assert result.hits[0].id == BEST_HIT
    assert len(result.to_biopython()) == len(result.hits)
    assert next(api.pssms(QUERIES, PROTEINS)).scores.shape == (192, 20)


def use_cluster() -> None:
    dask = import_module("distributed")
    addresses = {"protocol": "tcp://", "host": "127.0.0.1", "dashboard_address": "127.0.0.1:0"}
    with dask.LocalCluster(n_workers=1, processes=False, **addresses) as cluster, dask.Client(cluster) as client:
        assert list(api.blastp(QUERIES, "proteins", client=client)) == list(api.blastp(QUERIES, "proteins"))


def use_pandas() -> None:
    assert api.blastp(QUERIES, PROTEINS).to_dataframe().sseqid[0] == BEST_HIT


def use_plot() -> None:
    api.Calibration.read("blosum62-7-3.json").plot("lambda.png")
    assert Path("lambda.png").read_bytes().startswith(b"\x89PNG")


def use_zstd() -> None:
    text = Path(QUERIES).read_bytes()
    last_raw_block = (len(text) << 3 | 1).to_bytes(3, "little")
    Path("queries.zst").write_bytes(b"\x28\xb5\x2f\xfd\x00\x38" + last_raw_block + text)  # a frame of RFC 8878
    assert next(api.blastp("queries.zst", PROTEINS)).hits[0].id == BEST_HIT


def is_missing(use: Callable[[], object]) -> bool:
    try:
        use()
    except api.MissingExtraError:
        return True
    return False


def versions() -> str:
    project = metadata.distribution("cyblast")
    declared = {re.split(r"[^\w-]", requirement)[0] for requirement in project.requires or ()} - {"cyblast"}
    used = sorted(f"{each.name} {each.version}" for each in metadata.distributions() if each.name.lower() in declared)
    builder = re.findall(r"Generator: (.*)", project.read_text("WHEEL") or "")
    libraries = b"".join(path.read_bytes() for path in Path(api.__file__).parent.rglob("*.so"))
    builder += {f"Cython {b'.'.join(parts).decode()}" for parts in re.findall(rb"_cython_(\d+)_(\d+)_(\d+)", libraries)}
    return f"works on Python {platform.python_version()} with {', '.join(used)}; built by {', '.join(builder)}"


def main(extras: list[str]) -> None:
    assert Path(api.__file__).is_relative_to(sys.prefix), api.__file__
    use_the_command_line()
    use_the_library()
    for extra, use in {"pandas": use_pandas, "plot": use_plot, "zstd": use_zstd}.items():
        assert is_missing(use) == (extra not in extras), extra
    if "cluster" in extras:
        use_cluster()
    print(versions())


if __name__ == "__main__":
    main(sys.argv[1:])
