"""Substitution scores and letter frequencies as users have them: by name, in files, or as Python objects."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from cyblast.api.errors import OptionError
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_text_lines
from cyblast.api.scoring.matrices import MATRIX_NAMES, background_frequencies, is_built_in, scoring_system
from cyblast.core.letters.alphabet import LETTERS

if TYPE_CHECKING:
    from Bio.Align.substitution_matrices import Array

AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
BASES = "ACGT"
LARGEST_SCORE = 1000  # composition adjustment multiplies scores by 32, and they must still fit 16 bits

MatrixSource: TypeAlias = "Path | Array | Mapping[tuple[str, str], int] | Matrix"
FrequencySource: TypeAlias = "Path | Mapping[str, float]"


class Matrix(NamedTuple):
    """The rows are for letters of the query."""

    name: str
    letters: str
    scores: tuple[tuple[int, ...], ...]

    @property
    def is_protein(self) -> bool:
        return set(AMINO_ACIDS) <= set(self.letters)

    def score(self, query_letter: str, subject_letter: str) -> int:
        return self.scores[self.letters.index(query_letter)][self.letters.index(subject_letter)]

    def among(self, letters: str) -> list[list[int]]:
        return [[self.score(a, b) for b in letters] for a in letters]


def find_matrix(source: MatrixSource) -> Matrix:
    """A built-in name, a file in NCBI's format, a Biopython matrix, or a mapping from pairs of letters to scores."""
    if isinstance(source, Matrix):
        return source
    if not isinstance(source, str | os.PathLike):
        return _checked("custom", "the matrix", dict(source.items()))
    if is_built_in(source):
        scores = scoring_system(source).scores
        return Matrix(source.upper(), LETTERS[1:], tuple(tuple(row[1:]) for row in scores[1:]))
    if not os.path.exists(source):
        raise OptionError(
            f"{source} is not a supported matrix; supported matrices are {', '.join(MATRIX_NAMES)}, "
            "and files in NCBI's format, but there is none of that name"
        )
    return _checked(os.path.basename(source), file_name(source), _read_matrix(source))


def base_matrix(reward: int, penalty: int) -> Matrix:
    scores = tuple(tuple(reward if a == b else penalty for b in BASES) for a in BASES)
    return Matrix(f"blastn matrix {reward} {penalty}", BASES, scores)


def find_frequencies(source: FrequencySource | None, matrix: Matrix) -> dict[str, float]:
    """By letter of the matrix, in its order; they sum to 1. By default those that BLAST assumes."""
    if source is None:
        source = _usual_frequencies(matrix)
    origin = file_name(source) if isinstance(source, str | os.PathLike) else "the frequencies"
    given = _read_frequencies(source) if isinstance(source, str | os.PathLike) else source
    weights = {letter.upper(): weight for letter, weight in given.items() if weight != 0}
    for letter, weight in weights.items():
        if len(letter) != 1 or letter not in matrix.letters:
            raise OptionError(f"{origin}: {letter!r} is not a letter of the matrix {matrix.name}")
        if not 0 < weight < math.inf:
            raise OptionError(f"{origin}: {letter} has {weight}, which is not a frequency")
    if not weights:
        raise OptionError(f"{origin}: no letter has a frequency above 0")
    total = math.fsum(weights.values())
    return {letter: weights[letter] / total for letter in matrix.letters if letter in weights}


def _usual_frequencies(matrix: Matrix) -> dict[str, float]:
    if matrix.is_protein:
        return dict(zip(LETTERS, background_frequencies(), strict=True))
    if set(BASES) <= set(matrix.letters) <= set("ACGTURYMKWSBDHVN*X"):
        return dict.fromkeys(BASES, 1.0)
    missing = ", ".join(letter for letter in AMINO_ACIDS if letter not in matrix.letters)
    raise OptionError(f"the matrix {matrix.name} is not for nucleotides, and lacks the amino acids {missing}")


def _rows(path: Path) -> Iterator[tuple[str, list[str]]]:
    """The place and the words of each line that has any, outside comments. Spreadsheets add commas and quotes."""
    separators = str.maketrans(',;"', "   ")
    try:
        for number, line in enumerate(read_text_lines(path), 1):
            if words := line.partition("#")[0].translate(separators).upper().split():
                yield f"{file_name(path)}, line {number}", words
    except TextError as error:
        raise OptionError(str(error)) from None


def _number(place: str, word: str) -> float:
    try:
        return float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        raise OptionError(f"{place}: {word!r} is not a number") from None


def _read_matrix(path: Path) -> dict[tuple[str, str], float]:
    """A line of letters, then a line of scores for each, which may begin with its letter."""
    rows = _rows(path)
    place, letters = next(rows, (file_name(path), []))
    if not letters or any(len(letter) > 1 or letter.isdigit() for letter in letters) or len({*letters}) < len(letters):
        raise OptionError(f"{place}: a matrix begins with a line of distinct single letters")
    table: dict[str, list[float]] = {}
    for number, (place, words) in enumerate(rows):
        letter = words.pop(0) if words[0] in letters else "".join(letters[number : number + 1])
        if len(words) != len(letters):
            raise OptionError(f"{place}: expected a letter of the first line and {len(letters)} scores")
        if not letter or letter in table:
            raise OptionError(f"{place}: each letter may have only one row")
        table[letter] = [_number(place, word) for word in words]
    return {(a, b): table[a][column] for a in letters if a in table for column, b in enumerate(letters)}


def _read_frequencies(path: Path) -> dict[str, float]:
    frequencies: dict[str, float] = {}
    for place, words in _rows(path):
        if len(words) != 2 or words[0] in frequencies:
            raise OptionError(f"{place}: expected a new letter and its frequency")
        frequencies[words[0]] = _number(place, words[1])
    return frequencies


def _checked(name: str, origin: str, given: Mapping[Any, Any]) -> Matrix:
    if not given or not all(len(pair) == 2 and all(len(str(letter)) == 1 for letter in pair) for pair in given):
        raise OptionError(f"{origin} must have scores for pairs of single letters")
    scores = {(a.upper(), b.upper()): score for (a, b), score in given.items()}
    letters = "".join(dict.fromkeys(letter for pair in scores for letter in pair))

    def score_of(a: str, b: str) -> int:
        if (score := scores.get((a, b))) is None:
            raise OptionError(f"{origin} has no score for {a} against {b}")
        if not (abs(score) <= LARGEST_SCORE and score == int(score)):
            raise OptionError(
                f"{origin}: {a} against {b} scores {score:g}; scale and round the scores to integers "
                f"from -{LARGEST_SCORE} to {LARGEST_SCORE}"
            )
        return int(score)

    return Matrix(name, letters, tuple(tuple(score_of(a, b) for b in letters) for a in letters))
