"""The CPU time of each step that a cluster takes for one batch, measured in this process and without Dask."""

import pickle
import sys
from collections.abc import Callable
from functools import partial
from time import process_time
from typing import TypeVar

from benchmarks.measure import Bench
from benchmarks.table import Table
from cyblast.api.cluster import tasks
from cyblast.api.cluster.plan import Plan
from cyblast.api.inputs.sequences import read_entries
from cyblast.api.queries import read_batch
from cyblast.api.search import open_subjects
from cyblast.api.settings import resolve
from cyblast.core.division.subject_pass import Portion

CASES = {"swiss-prot": "sprot", "small-database": "uniprot"}  # searched with the first batch of proteins100.fa
MERGED = 16

Result = TypeVar("Result")


def run(bench: Bench, names: list[str]) -> bool:
    table = Table("Case", "Step", "Milliseconds>")
    for name in names:
        time_steps(bench, name, table)
    return table.is_met


def time_steps(bench: Bench, name: str, table: Table) -> None:
    def timed(title: str, step: Callable[[], Result], count: int = 1) -> Result:
        started = process_time()
        result = step()
        table.row(f"`{name}`", title, f"{1000 * (process_time() - started) / count:,.0f}")
        return result

    warn = partial(print, file=sys.stderr)
    settings = resolve("blastp", {"release": bench.release}, warn)
    subjects = open_subjects(settings, bench.data / CASES[name], None, warn)
    entries = read_entries(bench.data / "proteins100.fa", role="Query", parse_deflines=False, warn=warn)
    queries, block = read_batch(entries, settings.batch_rule(subjects.size.letters).size, 1, settings)
    plan, packed = Plan(settings.options, settings.scoring, subjects, 1), tasks.pack_queries(block)
    whole = Portion(range(len(block)), range(subjects.source.oid_count))
    title = f"Preliminary stage of {len(block)} proteins with {sum(queries.lengths):,} residues"
    found = timed(title, partial(tasks.find, plan, packed, whole))
    timed("The same on one subject: its tables", partial(tasks.find, plan, packed, whole._replace(oids=range(1))))
    title = f"Merging one list of {sum(pickle.loads(found.hits).counts()):,} hits"
    timed(title, partial(tasks.merge, *[found] * MERGED), MERGED)
    alignments, _ = timed("Tracing and ranking", partial(tasks.finish, plan, packed, [], found))
    timed(f"Unpickling {sum(map(len, alignments)):,} alignments", partial(pickle.loads, pickle.dumps(alignments)))
