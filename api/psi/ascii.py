"""The table of -out_ascii_pssm."""

from collections.abc import Iterator, Sequence

from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.psi.record import AMINO_ACID_CODES, NO_SCORE, ROWS, Block, PssmRecord
from cyblast.core.letters.alphabet import decode

UNKNOWN = (0.0, 0.0, 0.0)
HEADING = "Last position-specific scoring matrix computed"
EVIDENCE_HEADING = (
    ", weighted observed percentages rounded down, information per position, "
    "and relative weight of gapless real matches to pseudocounts"
)


def ascii_text(record: PssmRecord) -> str:
    """As in BLAST+, scores are only as wide as the largest needs, and percentages are rounded to the nearest."""
    scores = record.scores
    assert scores is not None
    width = 2 + len(str(max((abs(score) for score in set(scores) if score != NO_SCORE), default=0)))
    has_evidence = record.evidence.information is not None
    lines = ["", HEADING + EVIDENCE_HEADING * has_evidence, " " * 9 + _letters(width) + _letters(4) * has_evidence]
    for column, letter in enumerate(decode(record.codes)):
        row = [scores[column * ROWS + code] for code in AMINO_ACID_CODES]
        shown = "".join(["-I " if score == NO_SCORE else str(score).rjust(width) for score in row])
        lines.append(
            f"{column + 1:5} {letter}  {shown} {_evidence(record, column, letter, row) if has_evidence else ''}"
        )
    lines += ["", f"{'K':>23}{'Lambda':>15}"]
    lines += [f"{label:21}{K:.4f}     {lambda_:.4f}" for label, (lambda_, K, _) in _statistics(record)]
    return "\n".join([*lines, ""])


def _letters(width: int) -> str:
    return "".join(letter.rjust(width) for letter in AMINO_ACIDS)


def _evidence(record: PssmRecord, column: int, letter: str, scores: Sequence[int]) -> str:
    observed, information, weights, _, _, row_counts = record.evidence
    assert information is not None
    percentages = [
        f"{_nearest(100 * observed[column * ROWS + code]) if observed else 0:4}"
        for code, score in zip(AMINO_ACID_CODES, scores, strict=True)
        if score != NO_SCORE
    ]
    is_weighed = row_counts and row_counts[column] > 1 and letter != "X"
    weight = f"{weights[column]:.2f}" if weights and is_weighed else "    0.00"
    return f"{''.join(percentages)}  {information[column]:.2f} {weight}"


def _nearest(number: float) -> int:
    return int(number + 0.5)


def _statistics(record: PssmRecord) -> Iterator[tuple[str, Block]]:
    """Those of the search that the PSSM was made from, if there was one, and not its own."""
    origin = record.origin
    if origin:
        yield from [("Standard Ungapped", origin.query_ungapped), ("Standard Gapped", origin.gapped)]
    if not origin or origin.ungapped:
        yield "PSI Ungapped", (origin or record).ungapped or UNKNOWN
        yield "PSI Gapped", (origin or record).gapped or UNKNOWN
