"""What a search is asked to do, with every default already filled in."""

from typing import Literal

from cyblast.core.tuples import NamedTuple


class Release(NamedTuple):
    """The rules in which the releases of BLAST+ differ."""

    name: str
    near_identity: float  # share of identities above which a subject is spared SEG
    ranks_after_filters: bool  # subjects are ranked after, not before, the per-subject filters
    endpoints_need_same_frame: bool  # HSPs in different subject frames never share a corner
    chains_fast_task: bool
    first_compressed_word_size: int
    fast_task_words: tuple[int, float]  # word size and threshold
    long_word_thresholds: tuple[tuple[int, float], ...]  # asking for such a word size brings its threshold
    short_task_evalue: float  # of blastp-short
    short_blastn_evalue: float
    dusts_short_blastn: bool
    longest_nucleotide_word: int | None
    longest_tblastx_word: int
    pam250_gap_open: int
    highest_mt_mode: int
    quotes_taxon_names: bool  # in tables whose delimiter is a comma
    reports_translated_strands: bool  # sstrand is that of the subject's frame, not N/A
    covers_blastx_by_codons: bool  # qcovhsp of a gapped search divides by the query's codons, not its bases
    recounts_oid_lists: bool  # the size of a database is that of the subset which an alias's OIDLIST selects
    declares_xml_encoding: bool
    keeps_title_prefixes: bool  # such as "TPA:", in the table of descriptions
    rounds_coverage_column: bool  # of that table, which would otherwise be truncated
    has_csv_header_format: bool  # format 20
    expands_taxids: bool  # a listed taxid brings in its descendants
    longest_psiblast_word: int
    largest_database_file: int  # bytes: makeblastdb's default
    writes_database_summary: bool  # the JSON file beside a database


RELEASES = {
    "2.12": Release(
        name="2.12.0",
        near_identity=0.96,
        ranks_after_filters=False,
        endpoints_need_same_frame=False,
        chains_fast_task=False,
        first_compressed_word_size=6,
        fast_task_words=(6, 21.0),
        long_word_thresholds=(),
        short_task_evalue=10.0,
        short_blastn_evalue=10.0,
        dusts_short_blastn=True,
        longest_nucleotide_word=None,
        longest_tblastx_word=5,
        pam250_gap_open=14,
        highest_mt_mode=1,
        quotes_taxon_names=False,
        reports_translated_strands=False,
        covers_blastx_by_codons=False,
        recounts_oid_lists=False,
        declares_xml_encoding=False,
        keeps_title_prefixes=False,
        rounds_coverage_column=False,
        has_csv_header_format=False,
        expands_taxids=False,
        longest_psiblast_word=5,
        largest_database_file=10**9,
        writes_database_summary=False,
    ),
    "2.17": Release(
        name="2.17.0",
        near_identity=0.95,
        ranks_after_filters=True,
        endpoints_need_same_frame=True,
        chains_fast_task=True,
        first_compressed_word_size=5,
        fast_task_words=(5, 20.0),
        long_word_thresholds=((5, 19.3), (6, 21.0), (7, 20.25)),
        short_task_evalue=20000.0,
        short_blastn_evalue=1000.0,
        dusts_short_blastn=False,
        longest_nucleotide_word=100,
        longest_tblastx_word=7,
        pam250_gap_open=15,
        highest_mt_mode=2,
        quotes_taxon_names=True,
        reports_translated_strands=True,
        covers_blastx_by_codons=True,
        recounts_oid_lists=True,
        declares_xml_encoding=True,
        keeps_title_prefixes=True,
        rounds_coverage_column=True,
        has_csv_header_format=True,
        expands_taxids=True,
        longest_psiblast_word=4,
        largest_database_file=3 * 10**9,
        writes_database_summary=True,
    ),
}


class SegOptions(NamedTuple):
    """SEG's window length, and the entropies in bits that start and extend a mask."""

    window: int = 12
    low: float = 2.2
    high: float = 2.5


class DustOptions(NamedTuple):
    """DUST's score threshold (times ten), its window length, and the distance across which masks are joined."""

    level: int = 20
    window: int = 64
    linker: int = 1


class Template(NamedTuple):
    """A discontiguous word, in which `word_size` of these many letters must match."""

    kind: Literal["coding", "optimal", "coding_and_optimal"]
    length: int


class NucleotideOptions(NamedTuple):
    """What only blastn has. The defaults are those of megablast."""

    strands: tuple[int, ...] = (1, -1)
    dust: DustOptions | None = DustOptions()
    template: Template | None = None
    off_diagonal_range: int = 0
    greedy: bool = True
    diagonal_separation: int = 6  # an HSP covers another only if their diagonals are closer than this
    perc_identity: float = 0.0
    min_raw_gapped_score: int = 0  # if positive, it replaces the cutoff that follows from the E-value


class Translation(NamedTuple):
    """The genetic code of each translated side: a residue for each codon, with the bases in the order T, C, A, G."""

    query_code: str | None
    subject_code: str | None
    strands: tuple[int, ...] = (1, -1)  # of the query
    frame_shift_penalty: int = 0  # if positive, alignments may change frame


class Linking(NamedTuple):
    """Sum statistics: sets of consistent HSPs get a common E-value."""

    longest_intron: int  # in residues; 0 selects even-gap linking
    decay: float


class BestHit(NamedTuple):
    overhang: float = 0.1
    score_edge: float = 0.1


class DatabaseSize(NamedTuple):
    """The size of the subject set as the statistics see it."""

    letters: int
    sequences: int
    shortest: int = 10  # the subject length that score cutoffs assume


class SearchOptions(NamedTuple):
    """Validated settings of one search. The defaults are those of blastp; X-drops are in bits."""

    release: Release = RELEASES["2.17"]
    word_size: int = 3
    threshold: float = 11.0
    window_size: int = 40  # 0 selects the one-hit method
    xdrop_ungap: float = 7.0
    xdrop_gap: float = 15.0
    xdrop_gap_final: float = 25.0
    gap_trigger: float = 22.0
    gapped: bool = True
    chaining: bool = False
    evalue: float = 10.0
    dbsize: int | None = None  # replaces the number of subject letters in the statistics
    searchsp: int | None = None  # any value, 0 too, selects the classic E-value formula
    composition_mode: int = 2
    use_sw_tback: bool = False
    exhaustive: bool = False  # Smith-Waterman in place of all heuristics
    seg: SegOptions | None = None
    soft_masking: bool = False
    hitlist_size: int = 500
    max_hsps: int | None = None
    qcov_hsp_perc: float = 0.0
    subject_besthit: bool = False
    culling_limit: int = 0
    best_hit: BestHit | None = None
    subject_masks: Literal["lower_case", "soft", "hard"] = "lower_case"  # what the masks of the subjects are
    chunk_size: int = 10_000  # a gapped search splits batches of about twice this many letters, or more
    nucleotide: NucleotideOptions | None = None  # set for blastn
    translation: Translation | None = None  # set for blastx, tblastn and tblastx
    linking: Linking | None = None
    counts_words: bool = False  # for the diagnostics; proteins are then always seeded through a word table
    iterated: bool = False  # psiblast, which keeps every traced subject for its next PSSM, and never restricts gaps

    @property
    def has_contests(self) -> bool:
        """Whether the HSPs of different subjects compete, which makes their order matter."""
        return self.culling_limit > 0 or self.best_hit is not None
