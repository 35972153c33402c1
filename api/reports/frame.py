"""The text around the hits in formats 0 to 4: the header, and the footers of each query and of the report."""

from functools import lru_cache
from typing import TYPE_CHECKING

from cyblast.api.batch_result import KarlinAltschul, QueryStatistics
from cyblast.api.inputs.deflines import encode_text
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.names import query_title
from cyblast.api.reports.report import SearchInfo
from cyblast.api.reports.wrapping import wrap
from cyblast.api.subjects.base import DatabasePart
from cyblast.core.stats.scoring import NucleotideScoring

if TYPE_CHECKING:
    from cyblast.api.phi.search import PatternMatches

GAPPED_PAPER = (
    "Reference: Stephen F. Altschul, Thomas L. Madden, Alejandro A. Schaffer, Jinghui Zhang, Zheng Zhang, Webb Miller, "
    'and David J. Lipman (1997), "Gapped BLAST and PSI-BLAST: a new generation of protein database search programs", '
    "Nucleic Acids Res. 25:3389-3402."
)
GREEDY_PAPER = (
    'Reference: Zheng Zhang, Scott Schwartz, Lukas Wagner, and Webb Miller (2000), "A greedy algorithm for aligning '
    'DNA sequences", J Comput Biol 2000; 7(1-2):203-14.'
)
COMPOSITION_PAPER = (
    "Reference for composition-based statistics{}: Alejandro A. Schaffer, L. Aravind, Thomas L. Madden, Sergei "
    'Shavirin, John L. Spouge, Yuri I. Wolf, Eugene V. Koonin, and Stephen F. Altschul (2001), "Improving the accuracy '
    'of PSI-BLAST protein database searches with composition-based statistics and other refinements", Nucleic Acids '
    "Res. 29:2994-3005."
)
ADJUSTMENT_PAPER = (
    "Reference for compositional score matrix adjustment: Stephen F. Altschul, John C. Wootton, E. Michael Gertz, "
    'Richa Agarwala, Aleksandr Morgulis, Alejandro A. Schaffer, and Yi-Kuo Yu (2005) "Protein database searches using '
    'compositionally adjusted substitution matrices", FEBS J. 272:5101-5109.'
)
PAPERS = {
    "BLASTP": (GAPPED_PAPER, COMPOSITION_PAPER.format("")),
    "PSIBLAST": (GAPPED_PAPER, ADJUSTMENT_PAPER, COMPOSITION_PAPER.format(" starting in round 2")),
}
PARAMETER_HEADINGS = {
    3: "Lambda      K        H",
    5: "Lambda      K        H        a         alpha",
    6: "Lambda      K        H        a         alpha    sigma",
}
NO_PARAMETERS = KarlinAltschul(-1, -1, -1)


def header(info: SearchInfo) -> bytes:
    papers = (GREEDY_PAPER,) if info.settings.task == "megablast" else PAPERS.get(info.title, (GAPPED_PAPER,))
    parts = _parts(info)
    sequences, letters = sum(part.sequences for part in parts), sum(part.letters for part in parts)
    return b"%b\n\n\n%b\nDatabase: %b\n%b           %b\n\n" % (
        info.banner.encode(),
        b"".join(wrap(paper.encode()) + b"\n\n\n" for paper in papers),
        wrap(encode_text("; ".join(part.title for part in parts))),
        _masking(info, ""),
        f"{sequences:,} sequences; {letters:,} total letters".encode(),
    )


def query_heading(queries: QueryBatch, index: int) -> bytes:
    title = wrap(encode_text(query_title(queries, index)))
    return b"Query= %b\nLength=%d\n" % (title and title + b"\n", queries.lengths[index])


def pattern_heading(matches: "PatternMatches") -> bytes:
    positions = ", ".join(str(start + 1) for start, _ in matches.occurrences)
    return encode_text(
        f"{len(matches.occurrences)} occurrence(s) of pattern: \n"
        f"{matches.text.upper()} at position(s) {positions} of query sequence\n"
        f"pattern probability={matches.probability:g}\n"
    )


@lru_cache(maxsize=256)  # reads of one length have the same
def query_footer(statistics: QueryStatistics | None, any_searched: bool) -> bytes:
    """A query that could not be searched has no parameters, or -1 for each if none of its batch could."""
    if statistics is not None:
        ungapped, gapped = _parameters(statistics.ungapped), statistics.gapped and _parameters(statistics.gapped)
    else:
        ungapped = gapped = b"" if any_searched else _parameters(NO_PARAMETERS)
    return b"\n%b\n%b\nEffective search space used: %d\n" % (
        ungapped,
        b"Gapped\n" + gapped if gapped else b"",
        statistics.search_space if statistics else 0,
    )


def footer(info: SearchInfo) -> bytes:
    databases = b"".join(_database(part, info) for part in _parts(info))
    return b"\n\n%b\n\n%b\n" % (databases, encode_text("\n".join(_settings(info))))


def _database(part: DatabasePart, info: SearchInfo) -> bytes:
    return b"  Database: %b\n%b%b" % (
        wrap(encode_text(part.title)),
        _masking(info, "  "),
        encode_text(
            f"    Posted date:  {part.date}\n"
            f"  Number of letters in database: {part.letters:,}\n"
            f"  Number of sequences in database:  {part.sequences:,}\n\n"
        ),
    )


def _masking(info: SearchInfo, indent: str) -> bytes:
    if not (mask := info.subjects.mask):
        return b""
    options = f", options: '{mask.options}'" if mask.options else ""
    return encode_text(f"{indent}Masked using: '{mask.name}'{options}\n")


def _settings(info: SearchInfo) -> list[str]:
    options, scoring = info.settings.options, info.settings.scoring
    matrix, extension = info.settings.given.get("matrix", scoring.name), float(scoring.gap_extend)
    if isinstance(scoring, NucleotideScoring):
        matrix = f"blastn matrix {scoring.reward} {scoring.penalty}"
        extension = extension or scoring.reward / 2 - scoring.penalty
    lines = [f"Matrix: {matrix}"]
    if options.gapped:
        lines.append(f"Gap Penalties: Existence: {scoring.gap_open}, Extension: {extension:g}")
    if options.threshold and not options.nucleotide and not info.program.startswith("rps"):
        lines.append(f"Neighboring words threshold: {options.threshold:g}")
    if options.window_size:
        lines.append(f"Window for multiple hits: {options.window_size}")
    if info.settings.estimated:
        lines.append(info.settings.estimated)
    return lines


def _parts(info: SearchInfo) -> list[DatabasePart]:
    parts = list(info.subjects.parts)
    if info.subjects.is_database:
        return parts
    target = info._replace(subject_file=None).target if info.program == "psiblast" else info.target
    return [parts[0]._replace(title=f"{target}.")]


def _parameters(parameters: KarlinAltschul) -> bytes:
    values = [f"{value:#8.3g} " for value in parameters if value is not None]
    return f"{PARAMETER_HEADINGS[len(values)]}\n{''.join(values)}\n".encode()
