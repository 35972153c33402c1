"""Substitution scores and letter frequencies as users have them: by name, in files, or as Python objects."""

from __future__ import annotations

import math
import os
from collections.abc import Iterator, Mapping, Sized
from itertools import product
from numbers import Real
from typing import IO, TYPE_CHECKING, Any, NamedTuple, TypeAlias

from cyblast.api.errors import OptionError
from cyblast.api.inputs.limits import LARGEST_SETTINGS
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.inputs.textfile import Path, file_name, read_text_lines
from cyblast.api.scoring.matrices import MATRIX_NAMES, background_frequencies, is_built_in, scoring_system
from cyblast.core.letters.alphabet import LETTERS

if TYPE_CHECKING:
    from Bio.Align.substitution_matrices import Array

BASES = "ACGT"
LARGEST_SCORE = 1000  # composition adjustment multiplies scores by 32, and they must still fit 16 bits
MOST_LETTERS = 64
LARGEST_WEIGHT = 1e18  # frequencies may be given as counts

_SEPARATORS = str.maketrans(',;"', "   ")  # which spreadsheets add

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

    @property
    def is_built_in(self) -> bool:
        """A file may have the name of one."""
        return self.name in MATRIX_NAMES and self == find_matrix(self.name)

    def score(self, query_letter: str, subject_letter: str) -> int:
        return self.scores[self.letters.index(query_letter)][self.letters.index(subject_letter)]

    def among(self, letters: str) -> list[list[int]]:
        return [[self.score(a, b) for b in letters] for a in letters]


def find_matrix(source: MatrixSource) -> Matrix:
    """A built-in name, a file in NCBI's format, a Biopython matrix, or a mapping from pairs of letters to scores."""
    if isinstance(source, Matrix):
        return source
    if not isinstance(source, str | os.PathLike):
        return _matrix_of_pairs(dict(source.items()))
    if is_built_in(source):
        scores = scoring_system(source).scores
        return Matrix(source.upper(), LETTERS[1:], tuple(tuple(row[1:]) for row in scores[1:]))
    if not os.path.exists(source):
        raise OptionError(
            f"{source} is not a supported matrix; supported matrices are {', '.join(MATRIX_NAMES)}, "
            "and files in NCBI's format, but there is none of that name"
        )
    return read_matrix(source)


def base_matrix(reward: int, penalty: int) -> Matrix:
    scores = tuple(tuple(reward if a == b else penalty for b in BASES) for a in BASES)
    return Matrix(f"blastn matrix {reward} {penalty}", BASES, scores)


def find_frequencies(source: FrequencySource | None, matrix: Matrix) -> dict[str, float]:
    """By letter of the matrix, in its order; they sum to 1. By default those that BLAST assumes."""
    if source is None:
        source = _usual_frequencies(matrix)
    origin = file_name(source) if isinstance(source, str | os.PathLike) else "the frequencies"
    given = read_frequencies(source) if isinstance(source, str | os.PathLike) else source
    weights = {letter.upper(): weight for letter, weight in given.items() if weight != 0}
    for letter, weight in weights.items():
        if len(letter) != 1 or letter not in matrix.letters:
            raise OptionError(f"{origin}: {letter!r} is not a letter of the matrix {matrix.name}")
        if not 0 < weight <= LARGEST_WEIGHT:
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


def _rows(source: Path | IO[Any]) -> Iterator[tuple[str, list[str]]]:
    """The place and the words of each line that has any, outside comments."""
    name = file_name(source)
    for number, line in enumerate(read_text_lines(source, LARGEST_SETTINGS), 1):
        if words := line.partition("#")[0].translate(_SEPARATORS).upper().split():
            yield f"{name}, line {number}", words


def _number(place: str, word: str) -> float:
    try:
        return float(word.replace("\N{MINUS SIGN}", "-"))
    except ValueError:
        raise OptionError(f"{place}: {word!r} is not a number") from None


def read_matrix(source: Path | IO[Any]) -> Matrix:
    """A line of letters, then a line of scores for each, which may begin with its letter."""
    rows, name = _rows(source), file_name(source)
    place, letters = next(rows, (name, []))
    if not letters or any(len(letter) > 1 or letter.isdigit() for letter in letters) or len({*letters}) < len(letters):
        raise OptionError(f"{place}: a matrix begins with a line of distinct single letters")
    _check_size(place, letters)
    table: dict[str, list[float]] = {}
    for number, (place, words) in enumerate(rows):
        letter = words.pop(0) if words[0] in letters else "".join(letters[number : number + 1])
        if len(words) != len(letters):
            raise OptionError(f"{place}: expected a letter of the first line and {len(letters)} scores")
        if not letter or letter in table:
            raise OptionError(f"{place}: each letter may have only one row")
        table[letter] = [_number(place, word) for word in words]
    if missing := [letter for letter in letters if letter not in table]:
        raise OptionError(f"{name} has no row for {', '.join(missing)}")
    return _whole_scores(os.path.basename(name), name, "".join(letters), [table[letter] for letter in letters])


def read_frequencies(source: Path | IO[Any]) -> dict[str, float]:
    frequencies: dict[str, float] = {}
    for place, words in _rows(source):
        if len(words) != 2 or words[0] in frequencies:
            raise OptionError(f"{place}: expected a new letter and its frequency")
        frequencies[words[0]] = _number(place, words[1])
    return frequencies


def _matrix_of_pairs(given: Mapping[Any, Any]) -> Matrix:
    if not given or not all(map(_is_pair_of_letters, given)):
        raise OptionError("the matrix must have scores for pairs of single letters")
    scores = {(a.upper(), b.upper()): score for (a, b), score in given.items()}
    letters = "".join(dict.fromkeys(letter for pair in scores for letter in pair))
    _check_size("the matrix", letters)
    for a, b in product(letters, repeat=2):
        if not isinstance(scores.get((a, b)), Real):
            raise OptionError(f"the matrix has no score for {a} against {b}")
    return _whole_scores("custom", "the matrix", letters, [[scores[a, b] for b in letters] for a in letters])


def _is_pair_of_letters(pair: Any) -> bool:
    is_pair = isinstance(pair, str | tuple) and len(pair) == 2
    return is_pair and all(isinstance(letter, str) and len(letter.upper()) == 1 for letter in pair)


def _check_size(place: str, letters: Sized) -> None:
    if len(letters) > MOST_LETTERS:
        raise OptionError(f"{place}: there are {len(letters)} letters, and a matrix may have {MOST_LETTERS}")


def _whole_scores(name: str, origin: str, letters: str, rows: list[list[float]]) -> Matrix:
    for a, row in zip(letters, rows, strict=True):
        for b, score in zip(letters, row, strict=True):
            if not (abs(score) <= LARGEST_SCORE and score == int(score)):
                raise OptionError(
                    f"{origin}: {a} against {b} scores {str(score).removesuffix('.0')}; scale and round the scores to "
                    f"integers from -{LARGEST_SCORE} to {LARGEST_SCORE}"
                )
    return Matrix(name, letters, tuple(tuple(map(int, row)) for row in rows))
