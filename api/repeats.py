"""Repeat filtering: whatever part of a query aligns with a library of repeats is masked."""

from cyblast.api.errors import Warn
from cyblast.api.inputs.molecules import NUCLEOTIDE
from cyblast.api.inputs.textfile import Path
from cyblast.api.query_masks import united
from cyblast.api.scoring.nucleotides import nucleotide_scoring
from cyblast.api.settings import Settings
from cyblast.api.subjects import open_database
from cyblast.core.division.work import ONE_THREAD, Threads
from cyblast.core.engine import Engine
from cyblast.core.letters.alphabet import NUCLEOTIDE_ALPHABET
from cyblast.core.letters.dust import DustMasker
from cyblast.core.options import NucleotideOptions, Release, SearchOptions
from cyblast.core.sequence import SequenceBlk

REWARD, PENALTY, GAP_COSTS = 1, -1, (2, 1)
WIDEST_BRIDGED_GAP = 3  # letters


def library_search(release: Release, strands: tuple[int, ...]) -> SearchOptions:
    """How BLAST+ searches a library, whatever the options of the search itself."""
    return SearchOptions(
        release=release,
        word_size=11,
        window_size=0,
        xdrop_ungap=40.0,
        xdrop_gap=30.0,
        xdrop_gap_final=90.0,
        gap_trigger=27.0,
        composition_mode=0,
        chunk_size=1_000_000,
        nucleotide=NucleotideOptions(strands, dust=None, greedy=False, diagonal_separation=50, min_raw_gapped_score=26),
    )


class RepeatLibrary:
    """The value of -filtering_db: a nucleotide database, or else a FASTA file. Raises DatabaseError."""

    def __init__(self, name: Path, settings: Settings, warn: Warn) -> None:
        release, nucleotide = settings.options.release, settings.options.nucleotide
        assert nucleotide is not None
        library = open_database(name, release=release, warn=warn, molecule=NUCLEOTIDE)
        options, scoring = library_search(release, nucleotide.strands), nucleotide_scoring(REWARD, PENALTY, GAP_COSTS)
        self._engine = Engine(options, scoring, library.source, library.size, settings.backend)
        self._dust = DustMasker(*nucleotide.dust) if nucleotide.dust else None

    def masked(self, queries: SequenceBlk, threads: Threads = ONE_THREAD) -> SequenceBlk:
        """A copy of a batch with its repeats masked. The masks that it has already do not hinder the search."""
        sequences = [queries[index] for index in range(len(queries))]
        found = self._engine.search(SequenceBlk(sequences, NUCLEOTIDE_ALPHABET), threads).alignments
        masked = SequenceBlk(alphabet=NUCLEOTIDE_ALPHABET)
        for index, (codes, hsps) in enumerate(zip(sequences, found, strict=True)):
            _, masks = queries.scored(index)
            if repeats := [(hsp["query_start"], hsp["query_stop"]) for hsp in map(hsps.__getitem__, range(len(hsps)))]:
                # Only in a query with a repeat does BLAST+ bridge gaps, and then between masks of any kind.
                dust = self._dust.masks(NUCLEOTIDE_ALPHABET.decode(codes)) if self._dust else []
                masks = united(masks + dust + repeats, -WIDEST_BRIDGED_GAP)
            masked.append(codes, masks)
        return masked
