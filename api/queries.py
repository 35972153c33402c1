"""A batch of queries: their letters for the engine, and as little as reports need to describe them."""

from collections.abc import Iterable, Sequence
from itertools import islice

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.deflines import Defline, first_word
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.fasta_scan import title_of
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.seqids import best_id
from cyblast.api.inputs.sequences import Entry, Header, clip, defline_of, made_up_label, short_name
from cyblast.api.settings import Settings
from cyblast.core.sequence import SequenceBlk
from cyblast.core.tuples import NamedTuple

MOST_QUERIES = 1_000_000  # in a batch; only those with next to no letters can reach it


class Query(NamedTuple):
    """A query without its letters."""

    defline: Defline
    length: int
    start: int  # the part that was asked for, 0-based and half-open; it may run past the end
    stop: int


class QueryBatch:
    """Reads are many and most have few hits, so nothing is made for a query until it is asked for."""

    def __init__(self, molecule: Molecule, location: tuple[int, int] | None, first_number: int = 1) -> None:
        self.molecule, self.location, self.first_number = molecule, location, first_number
        self.headers: list[Header] = []
        self.lengths: list[int] = []  # of the whole queries
        self.codes: list[bytes] = []  # likewise
        self.lower_case: dict[int, Runs] = {}  # of those queries in which it masks; search strategies keep it

    def append(self, header: Header, codes: bytes) -> None:
        self.headers.append(header)
        self.lengths.append(len(codes))
        self.codes.append(codes)

    def entries(self) -> list[Entry]:
        pairs = enumerate(zip(self.headers, self.codes, strict=True))
        return [(header, codes, self.lower_case.get(index, [])) for index, (header, codes) in pairs]

    def __len__(self) -> int:
        return len(self.headers)

    def __getitem__(self, index: int) -> Query:
        length = self.lengths[index]
        return Query(self.defline(index), length, *(self.location or (0, length)))

    def defline(self, index: int) -> Defline:
        return defline_of(self.headers[index], "Query", self.first_number + index, self.molecule)

    def label(self, index: int) -> str:
        """That of its best id, which is made up unless headers are parsed."""
        if isinstance(header := self.headers[index], bytes):
            return made_up_label("Query", self.first_number + index)
        return best_id(header.ids).label

    def stand_in(self, index: int) -> str:
        """The first word of a header that is not parsed, if it has one: its id, without the cost of a Defline."""
        header = self.headers[index]
        return first_word(title_of(header)) if isinstance(header, bytes) else ""


def read_batch(
    entries: Iterable[Entry], size: int, first_number: int, settings: Settings
) -> tuple[QueryBatch, SequenceBlk]:
    """Take queries until they have `size` letters. The block holds the parts that are to be searched."""
    taken: list[Entry] = []
    take_entries(entries, size, settings, taken)
    return make_batch(taken, first_number, settings)


def take_entries(entries: Iterable[Entry], size: int, settings: Settings, taken: list[Entry]) -> None:
    """The caller owns the list, and so keeps what was read before an error."""
    start = settings.query_location[0] if settings.query_location else 0
    for entry in islice(entries, MOST_QUERIES):
        taken.append(entry)
        if (length := len(entry[1])) >= start:  # BLAST+ passes over a query that ends before the location
            size -= length
        if size <= 0:
            break


def make_batch(entries: Sequence[Entry], first_number: int, settings: Settings) -> tuple[QueryBatch, SequenceBlk]:
    location, molecule = settings.query_location, settings.query_molecule
    batch = QueryBatch(molecule, location, first_number)
    batch.headers, batch.codes = [entry[0] for entry in entries], [entry[1] for entry in entries]
    batch.lengths = list(map(len, batch.codes))
    if settings.lcase_masking:
        batch.lower_case = {index: runs for index, (_, _, runs) in enumerate(entries) if runs}
    if location is None and not batch.lower_case and max(batch.lengths, default=0) <= settings.longest_query:
        return batch, SequenceBlk(batch.codes, molecule.alphabet)
    block = SequenceBlk(alphabet=molecule.alphabet)
    for index, whole in enumerate(batch.codes):
        codes, masks = clip(whole, batch.lower_case.get(index, []), location)
        if len(codes) > settings.longest_query:
            raise SequenceError(
                f"{short_name(batch.defline(index))}: {len(codes)} letters are more than the "
                f"{settings.longest_query} that these settings allow in a query; search it in parts with query_loc"
            )
        block.append(codes, masks)
    return batch, block
