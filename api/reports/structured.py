"""What the XML and JSON reports share: the description of a search, of a query and of its hits."""

from abc import abstractmethod
from collections.abc import Iterator
from functools import lru_cache
from typing import Any

from cyblast.api.asn1.emitters import Emitter, Kind
from cyblast.api.batch_result import BatchResult, Masks
from cyblast.api.errors import Warn
from cyblast.api.inputs.deflines import Defline, short_id, tidy_title
from cyblast.api.inputs.molecules import PROTEIN, Molecule
from cyblast.api.inputs.seqids import best_id
from cyblast.api.inputs.sequences import short_name
from cyblast.api.reports.frame import COMPOSITION_PAPER, GAPPED_PAPER, GREEDY_PAPER
from cyblast.api.reports.hsp_elements import HspElements
from cyblast.api.reports.report import PIECE_SIZE, REMEMBERED_SUBJECTS, Report, ReportOptions, SearchInfo
from cyblast.api.settings import Settings
from cyblast.api.subjects import Subjects
from cyblast.core.options import DustOptions, SegOptions
from cyblast.core.stats.scoring import NucleotideScoring

Members = dict[str, Any]

NO_HITS = "No hits found"
PATTERN_PAPER = (
    "Reference: Zheng Zhang, Alejandro A. Schaffer, Webb Miller, Thomas L. Madden, David J. Lipman, Eugene V. Koonin, "
    'and Stephen F. Altschul (1998), "Protein sequence similarity searches using patterns as seeds", Nucleic Acids '
    "Res. 26:3986-3990."
)
PAPERS = {"PSIBLAST": COMPOSITION_PAPER, "PHIBLASTP": PATTERN_PAPER}


class StructuredReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn, out: Emitter, is_old_style: bool) -> None:
        super().__init__(options, info, warn)
        self.out = out
        self._hsps = HspElements(out, info.settings, is_old_style)
        self._subject = lru_cache(REMEMBERED_SUBJECTS)(self._describe)

    @abstractmethod
    def subject_members(self, oid: int) -> Members:
        """What stands between the number of a hit and its length."""

    def _describe(self, oid: int) -> tuple[Members, int, int]:
        length = self.info.subjects.full_length(oid)
        return {**self.subject_members(oid), "len": length}, self.info.subjects.offset(oid), length

    def masks(self, batch: BatchResult, index: int) -> Masks:
        """BLAST+ shows none for a query that it could not search, or for a PSSM."""
        return batch.masks(index) if self.info.program != "psitblastn" and batch.statistics(index) else {}

    def hits(self, batch: BatchResult, index: int) -> Iterator[bytes]:
        """Write the hits of one query, and yield the text whenever there is much of it."""
        out, alignments = self.out, batch.alignments[index]
        out.open("hits", Kind.LIST)
        if alignments:
            self._hsps.set_query(batch.queries.lengths[index], self.masks(batch, index))
        for number, (oid, indices) in enumerate(alignments.by_subject(), 1):
            members, offset, length = self._subject(oid)
            out.open("")
            out.value("num", number)
            out.members(members)
            self._hsps.write(alignments, indices, offset, length)
            out.close()
            if len(out) >= PIECE_SIZE:
                yield out.take()
        out.close()


def xml_declaration(settings: Settings) -> str:
    encoding = ' encoding="US-ASCII"' if settings.options.release.declares_xml_encoding else ""
    return f'<?xml version="1.0"{encoding}?>\n'


def program_members(info: SearchInfo) -> Members:
    paper = GREEDY_PAPER if info.settings.task == "megablast" else PAPERS.get(info.title, GAPPED_PAPER)
    reference = paper.partition(": ")[2].replace("Schaffer", "Sch&auml;ffer")
    return {"program": info.title.lower(), "version": info.banner, "reference": reference}


def parameters(settings: Settings) -> Members:
    scoring, pattern = settings.scoring, settings.given.get("phi_pattern")
    gap_open, gap_extend = stated_gap_costs(settings)
    return {
        "matrix": None if isinstance(scoring, NucleotideScoring) else scoring.name,
        "expect": float(settings.options.evalue),
        "sc-match": scoring.reward if isinstance(scoring, NucleotideScoring) else None,
        "sc-mismatch": scoring.penalty if isinstance(scoring, NucleotideScoring) else None,
        "gap-open": gap_open,
        "gap-extend": gap_extend,
        "filter": _filters(settings),
        "pattern": getattr(pattern, "text", pattern),
    }


def stated_gap_costs(settings: Settings) -> tuple[int, int]:
    """An ungapped blastn has none, but BLAST+ gives those that it would have had."""
    if settings.options.gapped or not settings.options.nucleotide:
        return settings.scoring.gap_open, settings.scoring.gap_extend
    from cyblast.api.tasks.blastn import tasks

    task = tasks(settings.options.release)[settings.task]
    return settings.given.get("gapopen", task.gap_open), settings.given.get("gapextend", task.gap_extend)


def _filters(settings: Settings) -> str:
    """In the notation of blastall's -F."""
    options = settings.options
    dust, seg = options.nucleotide.dust if options.nucleotide else None, options.seg
    filters = []
    if dust:
        filters.append("L" if dust == DustOptions() else "D {} {} {}".format(*dust))
    if seg:
        filters.append("L" if seg == SegOptions() else "S {} {:.1f} {:.1f}".format(*seg))
    if settings.repeat_library:
        filters.append(f"R -d {settings.repeat_library}")
    if options.soft_masking:
        filters.append("m")
    return "".join(f"{each};" for each in filters) or "F"


def query_members(batch: BatchResult, index: int) -> tuple[str, str, int]:
    """The id, the title, and the length of the part that was searched."""
    query = batch.queries[index]
    length = max(min(query.stop, query.length) - query.start, 0)
    return short_id(query.defline), _title(query.defline, batch.queries.molecule), length


def subject_names(defline: Defline, subjects: Subjects) -> tuple[str, str, str]:
    """The id, accession and title."""
    best = best_id(defline.ids)
    accession = best.fields[1] if best.tag == "gnl" else best.accession
    if subjects.is_database:
        return defline.seqid if defline.is_parsed else best.long_form, accession, defline.title
    return defline.seqid, accession, _title(defline, subjects.molecule)


def _title(defline: Defline, molecule: Molecule) -> str:
    """That of a sequence which is not in a database. BLAST+ makes one up for a patent or a protein that has none."""
    if defline.title:
        return tidy_title(defline.title)
    if (best := best_id(defline.ids)).tag == "pat":
        country, (number, sequence) = best.fields[0], best.fields[1].rsplit("|", 1)
        return f"Sequence {sequence} from Patent {country} {number}"
    return "unnamed protein product" if molecule is PROTEIN else ""


def database_size(subjects: Subjects) -> Members:
    """Of the whole database, whatever list restricts the search; zero for subject sequences."""
    parts = subjects.parts if subjects.is_database else ()
    return {"db-num": sum(part.sequences for part in parts), "db-len": sum(part.letters for part in parts)}


def statistics(batch: BatchResult, index: int) -> Members:
    """Without the size of the database."""
    found = batch.statistics(index)
    if found is None:
        return {"hsp-len": 0, "eff-space": 0, "kappa": -1, "lambda": -1, "entropy": -1}
    block = found.gapped or found.ungapped
    return {
        "hsp-len": found.length_adjustment,
        "eff-space": found.search_space,
        "kappa": block.K,
        "lambda": block.lambda_,
        "entropy": block.H,
    }


def message(batch: BatchResult, index: int, settings: Settings) -> str | None:
    """The query's warnings, in which BLAST+ names it twice, and whatever else a reader must know about its hits."""
    parts = []
    if warnings := batch.warnings.get(index):
        name = short_name(batch.queries.defline(index))
        parts.append(f"{name}:  {name}: {' '.join(warnings)} ")
    if settings.estimated:
        parts.append(settings.estimated)
    if not batch.alignments[index]:
        parts.append(NO_HITS)
    return " ".join(parts) or None
