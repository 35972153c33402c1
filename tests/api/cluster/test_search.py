"""Searches on a real cluster give the bytes of local ones."""

import itertools
import signal
import socket
from pathlib import Path

import dask
import pytest
from Bio import SeqIO

from cyblast.api import DatabaseError, OptionError, batches, blastn, blastp, make_database
from cyblast.api.cluster.connection import Connection
from cyblast.api.cluster.runner import BATCHES_AHEAD
from cyblast.api.cluster.search import ClusterSearch
from cyblast.api.search import Search
from cyblast.api.settings import resolve
from support.cluster import Cluster, wait_for
from support.command import run_cyblast
from support.databases import overwrite
from support.examples import GENE_QUERIES, GENES, NUCLEOTIDE_QUERIES, NUCLEOTIDES, PROTEINS, QUERIES, QUERY, ROOT

SPLITS = ["queries", "subjects"]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    with Cluster(tmp_path_factory.mktemp("cluster")) as running:
        yield running


@pytest.fixture(scope="module")
def data(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    proteins = list(SeqIO.parse(PROTEINS, "fasta"))
    for record in proteins[::2]:
        record.seq = record.seq[:20] + record.seq[20:90].lower() + record.seq[90:]
    make_database(
        proteins, folder / "proteins", dbtype="prot", parse_seqids=True, lcase_masking=True, max_file_sz=30_000
    )
    make_database(NUCLEOTIDES, folder / "nucleotides", dbtype="nucl")
    make_database(GENES, folder / "genes", dbtype="nucl")
    (folder / "ids").write_text("".join(f"{record.id}\n" for record in proteins[::3]))
    (folder / "long.fa").write_text(">long\n" + "".join(str(record.seq) for record in proteins)[:21_000])
    (folder / "long-gene.fa").write_text(">long\n" + "".join(str(r.seq) for r in SeqIO.parse(GENES, "fasta")) * 2)
    # A dozen batches or so. Reversed proteins find nothing, and so cost little.
    many = [record[:: -1 if index % 10 else 1] for index, record in enumerate(proteins * 2)]
    SeqIO.write(many, folder / "many.fa", "fasta")
    return folder


@pytest.fixture(autouse=True)
def beside_the_data(data, monkeypatch, empty_search_path):
    """The workers are elsewhere, and have no BLASTDB."""
    monkeypatch.chdir(data)


@pytest.fixture
def small_batches(monkeypatch):
    """blastn's then adapt to the example files."""
    monkeypatch.setattr(batches, "LEAST_TARGET", 1000)


def assert_same_report(command, flags, capfd):
    local = run_cyblast(command, capfd)
    assert local.out.count("\n") > 3
    assert run_cyblast(f"{command} {flags}", capfd) == local
    return local


@pytest.mark.parametrize("split", SPLITS)
@pytest.mark.parametrize(
    "command",
    [
        "blastp -query many.fa -db proteins -evalue 1e-3",
        f"blastn -query {NUCLEOTIDES} -db nucleotides -max_target_seqs 5",
    ],
)
@pytest.mark.usefixtures("small_batches")
def test_a_worker_that_is_killed_changes_nothing(cluster, command, split, capfd):
    worker = cluster.add_doomed_worker()
    assert_same_report(f"{command} -outfmt '6 std btop'", f"-scheduler {cluster.address} -split_by {split}", capfd)
    assert worker.poll() == -signal.SIGKILL


@pytest.mark.parametrize(
    "command",
    [
        f"blastp -query {QUERIES} -db proteins -outfmt 5",
        f"blastp -query {QUERIES} -db proteins -comp_based_stats 0 -max_target_seqs 1 -evalue 1000",
        f"blastp -query {QUERIES} -db proteins -culling_limit 2",
        f"blastp -query {QUERIES} -db proteins -seqidlist ids -db_hard_mask 100",
        f"blastp -query {QUERIES} -db proteins -calibration {ROOT}/examples/blosum62-7-3.json -evalue 1e-5",
        "blastp -query long.fa -db proteins -lcase_masking -outfmt 6",
        "blastp -query long.fa -db proteins -best_hit_overhang 0.2 -outfmt 6",
        f"blastn -query {NUCLEOTIDE_QUERIES} -db nucleotides -task blastn -max_target_seqs 2",
        f"blastn -query {NUCLEOTIDE_QUERIES} -db nucleotides -ungapped -culling_limit 1",
        f"blastn -query {NUCLEOTIDE_QUERIES} -db nucleotides -best_hit_score_edge 0.05 -filtering_db genes",
        "blastx -query long-gene.fa -db proteins -outfmt 6",
        f"tblastn -query {QUERIES} -db genes",
        f"tblastx -query {GENE_QUERIES} -db genes -max_target_seqs 2",
    ],
)
def test_programs_and_options_by_subjects(cluster, command, capfd):
    assert_same_report(command, f"-scheduler {cluster.address} -split_by subjects", capfd)


@pytest.mark.parametrize(
    "command",
    [
        "blastp -query long.fa -db proteins -culling_limit 2 -outfmt 6",
        f"blastn -query {NUCLEOTIDE_QUERIES} -db nucleotides -best_hit_score_edge 0.05",
        f"blastn -query {NUCLEOTIDE_QUERIES} -db nucleotides -ungapped -culling_limit 1",
    ],
)
def test_contests_by_queries(cluster, command, capfd):
    assert_same_report(command, f"-scheduler {cluster.address} -split_by queries", capfd)


@pytest.mark.parametrize("flags", ["-max_target_seqs 1 -comp_based_stats 0", "-culling_limit 1"])
def test_many_ranges_are_merged_in_steps(cluster, flags, monkeypatch, capfd):
    monkeypatch.setattr(Connection, "slots", lambda self, slots=Connection.slots: slots(self) * 20)
    on_cluster = f"-scheduler {cluster.address} -split_by subjects -num_threads 3"
    assert_same_report(f"blastp -query {QUERIES} -db proteins -evalue 1000 {flags}", on_cluster, capfd)


@pytest.mark.parametrize("split", SPLITS)
@pytest.mark.usefixtures("small_batches")
def test_the_batches_of_blastn_adapt_as_they_do_locally(cluster, split):
    arguments = resolve("blastn", {"max_target_seqs": 1}, pytest.fail), NUCLEOTIDES, "nucleotides", None, pytest.fail
    local, remote = Search(*arguments), ClusterSearch(*arguments, client=cluster.client, split_by=split)
    sizes = [len(batch.queries) for batch in local.batches()]
    assert len(set(sizes)) > 2
    assert [len(batch.queries) for batch in remote.batches()] == sizes
    assert remote.diagnostics().ungapped_kept == local.diagnostics().ungapped_kept


def test_few_batches_are_read_ahead_and_closing_cancels_them(cluster):
    read, per_batch = itertools.count(), 10_000 // len(QUERY) + 1
    with blastp((QUERY for _ in read), "proteins", client=cluster.client) as results:
        assert [result.id for result in itertools.islice(results, 2)] == ["Query_1", "Query_2"]
        assert next(read) <= BATCHES_AHEAD * per_batch
    assert wait_for(lambda: not cluster.client.who_has())
    assert cluster.client.status == "running"


def test_the_batches_before_a_faulty_query_are_reported(cluster, tmp_path, capfd):
    (tmp_path / "q.fa").write_text(Path(NUCLEOTIDE_QUERIES).read_text() * 2 + Path(QUERIES).read_text())
    command = f"blastn -query {tmp_path}/q.fa -db nucleotides -outfmt 6"
    assert assert_same_report(command, f"-scheduler {cluster.address}", capfd).code == 1


def test_workers_refuse_a_database_that_differs(cluster, tmp_path):
    results = blastp(QUERY, make_database(QUERIES, tmp_path / "db", dbtype="prot"), client=cluster.client)
    overwrite(tmp_path / "db.psq", 100, b"\x15\x15")
    with pytest.raises(DatabaseError, match=r"a worker on .*/db\.psq differs from the client's in content"):
        next(results)


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"blastp -subject {PROTEINS}", "-scheduler cannot be combined with -subject"),
        (f"blastp -db {PROTEINS}", "proteins.fa] cannot be searched on a cluster"),
        ("tblastn -db genes -in_pssm pssm", "-scheduler cannot be combined with -in_pssm"),
        ("psiblast -db proteins", "-scheduler is not supported by cyblast psiblast"),
        ("rpsblast -db proteins", "-scheduler is not supported by cyblast rpsblast"),
        (f"blastp -db proteins -query {QUERIES}", "must be tcp://HOST:PORT"),
    ],
)
def test_refusals_on_the_command_line(command, message, capfd):
    query = f"-query {QUERIES}" * (PROTEINS in command)
    code, out, err = run_cyblast(f"{command} {query} -scheduler ''", capfd)
    assert (code, out) == (1, "")
    assert message in err


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"database": "nucleotides", "client": 8786}, "client must be"),
        ({"database": "nucleotides", "split_by": "queries"}, "no client is given"),
        ({"database": "nucleotides", "client": "", "split_by": "volumes"}, "split_by must be one of"),
        ({"subjects": NUCLEOTIDES, "client": ""}, "subject sequences cannot be searched on a cluster"),
    ],
)
def test_refusals_in_python(arguments, message):
    with pytest.raises(OptionError, match=message):
        blastn(NUCLEOTIDE_QUERIES, **arguments)


def test_a_scheduler_that_does_not_answer(capfd):
    with socket.socket() as deaf, dask.config.set({"distributed.comm.timeouts.connect": "0.1s"}):
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        code, _, err = run_cyblast(f"blastp -query {QUERIES} -db proteins -scheduler {address}", capfd)
    assert code == 5
    assert f"the scheduler at {address} cannot be reached" in err
