"""A PSSM for each of many proteins, without reports."""

import re
from array import array
from collections.abc import Generator, Iterable, Iterator
from itertools import chain, count, islice

from cyblast.api.errors import PssmError
from cyblast.api.inputs.sequences import short_name
from cyblast.api.psi.iteration import Iteration
from cyblast.api.psi.record import PssmRecord
from cyblast.api.psi.search import PssmSearch, Start
from cyblast.api.threads import thread_team
from cyblast.core.division.work import ONE_THREAD, Threads, share

USUAL_ITERATIONS = 3
# In a smaller database each thread takes queries of its own, since making a PSSM is then much of the work.
LARGE_DATABASE = 20_000_000  # letters
QUERIES_FOR_THREAD = 16  # at a time
LONGEST_FILE_NAME = 200


def final_pssms(
    search: PssmSearch, starts: Iterable[Start], after_last_round: bool
) -> Generator[tuple[Start, PssmRecord], None, None]:
    """In order, the PSSM that psiblast would leave in its file for each query."""
    number, starts = search.settings.threads, iter(starts)
    threads = thread_team(number, search.monitor)
    size = number * QUERIES_FOR_THREAD if number > 1 and search.subjects.size.letters < LARGE_DATABASE else 1
    search.warns_of_mode = False
    try:
        while group := list(islice(starts, size)):
            letters = sum(len(start.block[0]) for start in group)
            search.monitor.begin_batch(len(group), letters * max(search.expected_rounds - (not after_last_round), 1))
            pssms = _pssms_of_group(search, group, threads, after_last_round)
            search.monitor.end_batch()
            yield from zip(group, pssms, strict=True)
    finally:
        search.monitor.close()


def _pssms_of_group(search: PssmSearch, group: list[Start], threads: Threads, after_last: bool) -> list[PssmRecord]:
    outer, inner = (threads, ONE_THREAD) if len(group) >= threads.number else (ONE_THREAD, threads)
    inner, found = inner._replace(watcher=search.monitor), {}

    def find(_: None, index: int) -> None:
        found[index] = _final_pssm(search, group[index], inner, after_last)

    share(outer, range(len(group)), lambda: None, find)
    return [found[index] for index in range(len(group))]


def _final_pssm(search: PssmSearch, start: Start, threads: Threads, after_last_round: bool) -> PssmRecord:
    """The file holds the PSSM that the last round searches with, so that round need not be run."""
    limit = search.settings.given["num_iterations"]
    for number, (batch, iteration) in enumerate(search.rounds_of(start, threads), 1):
        has_converged = batch.round is not None and batch.round.converged
        if iteration.searched_with and (not iteration.subjects or (has_converged and not after_last_round)):
            return iteration.searched_with
        if number == limit - 1 and not after_last_round:
            break
    return _pssm_or_matrix(search, iteration)


def _pssm_or_matrix(search: PssmSearch, iteration: Iteration) -> PssmRecord:
    """One useless query among thousands must not end the work, nor shift the results."""
    try:
        return iteration.pssm
    except PssmError:
        queries, scores = iteration.whole.queries, search.settings.scoring.scores
        defline, codes = queries.defline(0), queries.codes[0]
        search.warn(f"{short_name(defline)}: No PSSM can be made, so the rows of the matrix stand in for it")
        return PssmRecord(defline, codes, array("i", chain.from_iterable(scores[code] for code in codes)), None)


def with_file_names(starts: Iterable[Start]) -> Iterator[tuple[Start, str]]:
    """Each query's id, made safe for any file system. One that was used already, in either case, gets a number."""
    used: set[str] = set()
    for start in starts:
        stem = re.sub(r"^[.-]|[^A-Za-z0-9.+-]", "_", start.queries.defline(0).given_id)[:LONGEST_FILE_NAME]
        names = chain([stem], (f"{stem}_{number}" for number in count(2)))
        name = next(name for name in names if name.lower() not in used)
        used.add(name.lower())
        yield start, name
