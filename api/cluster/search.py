"""A search whose batches run on a cluster. The client reads the queries, and takes the results in their order."""

from __future__ import annotations

from typing import get_args

from cyblast.api.cluster.connection import Connection
from cyblast.api.cluster.division import Division
from cyblast.api.cluster.plan import Plan, volumes_of
from cyblast.api.cluster.runner import ClusterRunner
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.sequences import SequenceSource
from cyblast.api.options import SplitBy
from cyblast.api.progress import ProgressOption
from cyblast.api.search import Search, engine_options
from cyblast.api.settings import Settings
from cyblast.api.subjects import DatabaseSource
from cyblast.core.engine import Engine


class ClusterSearch(Search):
    """`client` is a Dask Client, or the address of a scheduler."""

    def __init__(
        self,
        settings: Settings,
        queries: SequenceSource,
        database: DatabaseSource | None,
        subjects: SequenceSource | None,
        warn: Warn,
        progress: ProgressOption = None,
        warns_about_queries: bool = True,
        *,
        client: object,
        split_by: SplitBy | None = None,
    ) -> None:
        if split_by not in (None, *get_args(SplitBy)):
            raise OptionError(f"split_by must be one of {', '.join(get_args(SplitBy))}, not {split_by!r}")
        if subjects is not None:
            raise OptionError("subject sequences cannot be searched on a cluster; make a database with makeblastdb")
        super().__init__(settings, queries, database, None, warn, progress, warns_about_queries)
        options, opened = engine_options(self._settings, self.subjects), self.subjects
        plan = Plan(options, settings.scoring, opened, settings.threads)
        engine = Engine(options, settings.scoring, opened.source, opened.size, settings.backend)
        division = Division(volumes_of(opened).source, opened.stored_letters, split_by, engine.divides_queries)
        self._cluster = ClusterRunner(Connection(client), plan, engine, division, self._warn, self._sizes.adapts)

    def _runner(self) -> ClusterRunner:
        return self._cluster
