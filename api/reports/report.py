"""What all reports share: their options, what they are told about the search, and the table of formats."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from importlib import import_module

from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import OptionError, Warn
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects
from cyblast.core.tuples import NamedTuple

PIECE_SIZE = 1 << 18  # bytes of text that are gathered for one write
REMEMBERED_SUBJECTS = 1 << 15  # whose descriptions are kept for later queries
LAST_TEXT_FORMAT = 4  # formats up to this one have a table of descriptions, and alignments to read
USUAL_HITLIST = 500
USUAL_ALIGNMENTS = 250
CONVERGED = "\nSearch has CONVERGED!\n"  # after the last round of psiblast, in tables too

# The module and class of each format. They are imported on demand, for a quick start.
WRITERS = {
    0: "pairwise.PairwiseReport",
    **dict.fromkeys((1, 2, 3, 4), "anchored.AnchoredReport"),
    5: "xml.XmlReport",
    **dict.fromkeys((6, 10, 20), "tabular.TabularReport"),
    7: "tabular.CommentedReport",
    **dict.fromkeys((8, 9, 12), "seqalign.SeqAlignReport"),
    11: "archive.ArchiveReport",
    **dict.fromkeys((13, 15), "json.JsonReport"),
    **dict.fromkeys((14, 16), "xml2.Xml2Report"),
    17: "sam.SamReport",
    18: "organisms.OrganismReport",
}
HTML_WRITER = "html.HtmlReport"


class ReportOptions(NamedTuple):
    """How to present the results. The names are those of BLAST+'s flags, and None stands for one that is not given."""

    format: int = 0
    specification: str = ""  # the words after the number in -outfmt
    num_descriptions: int | None = None
    num_alignments: int | None = None
    line_length: int = 60
    sorthits: int | None = None
    sorthsps: int | None = None
    show_gis: bool = False
    html: bool = False
    legacy: bool = False  # blastall's numbers and labels
    blunt_ends: bool = False  # blastall's views 5 and 6, which are otherwise formats 2 and 4
    out: str = "-"  # formats 13 and 14 name their files after it
    arguments: tuple[str, ...] = ()  # the command line, which SAM records


class SearchInfo(NamedTuple):
    """What a report says about the search as a whole."""

    program: str  # blastp, psiblast, rpsblast and so on
    settings: Settings
    subjects: Subjects
    database: str | None = None  # -db as it was typed
    subject_file: str | None = None
    query_file: str | None = None  # no report shows it, and none may overwrite it

    @property
    def title(self) -> str:
        """The name of the program in capitals."""
        return "PHIBLASTP" if "phi_pattern" in self.settings.given else self.program.upper()

    @property
    def banner(self) -> str:
        """As in "BLASTP 2.17.0+"."""
        return f"{self.title} {self.settings.options.release.name}+"

    @property
    def target(self) -> str:
        """What was searched."""
        if self.subjects.is_database:
            return self.database or self.subjects.title
        return "User specified sequence set" + (f" (Input: {self.subject_file})" if self.subject_file else "")


class Report(ABC):
    """Turns the results of one search into bytes, batch by batch."""

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        self.options, self.info, self.warn = options, info, warn

    @abstractmethod
    def format(self, batch: BatchResult) -> Iterator[bytes]:
        """The text of a batch, after the header if it is the first."""

    def end(self) -> Iterator[bytes]:
        """What follows the last batch: nothing if there was none."""
        return iter(())


def open_report(options: ReportOptions, info: SearchInfo, warn: Warn) -> Report:
    """The writer of a format. Raises OptionError."""
    is_unknown = options.format == 20 and not info.settings.options.release.has_csv_header_format
    if is_unknown or options.format not in WRITERS:
        raise OptionError(f"{options.format} is not a valid output format")
    writer = HTML_WRITER if options.html and options.format <= LAST_TEXT_FORMAT else WRITERS[options.format]
    module, name = writer.split(".")
    report: Report = getattr(import_module(f"cyblast.api.reports.{module}"), name)(options, info, warn)
    return report


def reported_queries(batch: BatchResult) -> Iterable[int]:
    """The indices of all queries but those that end before -query_loc begins, which BLAST+ passes over."""
    queries = batch.queries
    if not queries.location:
        return range(len(queries))
    return [index for index, length in enumerate(queries.lengths) if length >= queries.location[0]]


def gathered(texts: Iterable[bytes]) -> Iterator[bytes]:
    """Small texts joined into pieces that are worth a write.

    >>> list(gathered([b"a", b"b"]))
    [b'ab']
    """
    waiting, size = [], 0
    for text in texts:
        waiting.append(text)
        size += len(text)
        if size >= PIECE_SIZE:
            yield b"".join(waiting)
            waiting, size = [], 0
    yield b"".join(waiting)


def shown_subjects(options: ReportOptions, max_target_seqs: int | None = None) -> tuple[int, int]:
    """How many subjects get a description in formats 0 to 4, and how many their alignments.

    >>> shown_subjects(ReportOptions(num_descriptions=5)), shown_subjects(ReportOptions(), max_target_seqs=20)
    ((5, 250), (20, 20))
    """
    descriptions, alignments = options.num_descriptions, options.num_alignments
    if max_target_seqs and descriptions is None and alignments is None:
        return max_target_seqs, max_target_seqs
    return (
        USUAL_HITLIST if descriptions is None else descriptions,
        USUAL_ALIGNMENTS if alignments is None else alignments,
    )


def hitlist_size(options: ReportOptions, max_target_seqs: int | None = None) -> int:
    """How many subjects the search must keep for a report.

    >>> [hitlist_size(ReportOptions(format, num_alignments=5)) for format in (0, 6)]
    [500, 5]
    """
    if options.format <= LAST_TEXT_FORMAT or options.legacy:
        return max(shown_subjects(options, max_target_seqs))
    return max_target_seqs or (USUAL_HITLIST if options.num_alignments is None else options.num_alignments)
