"""A batch of queries: their letters for the engine, and as little as reports need to describe them."""

from collections.abc import Iterable

from cyblast.api.errors import SequenceError
from cyblast.api.inputs.deflines import Defline, first_word
from cyblast.api.inputs.fasta import Runs
from cyblast.api.inputs.fasta_scan import title_of
from cyblast.api.inputs.molecules import Molecule
from cyblast.api.inputs.sequences import Entry, Header, clip, defline_of, short_name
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

    def __len__(self) -> int:
        return len(self.headers)

    def __getitem__(self, index: int) -> Query:
        length = self.lengths[index]
        return Query(self.defline(index), length, *(self.location or (0, length)))

    def defline(self, index: int) -> Defline:
        return defline_of(self.headers[index], "Query", self.first_number + index, self.molecule)

    def stand_in(self, index: int) -> str:
        """The first word of a header that is not parsed, if it has one: its id, without the cost of a Defline."""
        header = self.headers[index]
        return first_word(title_of(header)) if isinstance(header, bytes) else ""


def read_batch(
    entries: Iterable[Entry], size: int, first_number: int, settings: Settings
) -> tuple[QueryBatch, SequenceBlk]:
    """Take queries until they have `size` letters. The block holds the parts that are to be searched."""
    location, lcase_masking, longest = settings.query_location, settings.lcase_masking, settings.longest_query
    batch = QueryBatch(settings.query_molecule, location, first_number)
    block = SequenceBlk(alphabet=settings.query_molecule.alphabet)
    start = location[0] if location else 0
    for header, whole, lower_case in entries:
        if lcase_masking and lower_case:
            batch.lower_case[len(batch)] = lower_case
        batch.append(header, whole)
        codes, masks = clip(whole, lower_case if lcase_masking else [], location)
        if len(codes) > longest:
            raise SequenceError(
                f"{short_name(batch.defline(len(batch) - 1))}: {len(codes)} letters are more than the {longest} "
                "that these settings allow in a query; search it in parts with query_loc"
            )
        block.append(codes, masks)
        if len(whole) >= start:  # BLAST+ passes over a query that ends before the location
            size -= len(whole)
        if size <= 0 or len(block) == MOST_QUERIES:
            break
    return batch, block
