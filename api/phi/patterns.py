"""Patterns in the notation of PROSITE, and the files that hold them."""

import re
from collections.abc import Iterable, Sequence
from math import prod
from typing import IO, Any, NamedTuple

from cyblast.api.errors import PatternError, SearchError, SequenceError
from cyblast.api.inputs.deflines import decode_text
from cyblast.api.inputs.limits import LARGEST_SETTINGS
from cyblast.api.inputs.textfile import Path, TextError, file_name, read_blocks, read_lines
from cyblast.core.letters.alphabet import LETTERS, PROTEIN_ALPHABET
from cyblast.core.phi_lookup import MOST_OCCURRENCES, MOST_VARIANTS, PatternLookup, TooManyOccurrences
from cyblast.core.sequence import SequenceBlk

LONGEST_MATCH = 10_000  # letters
LONGEST_TEXT = 100_000  # characters

_ANY = frozenset(range(len(LETTERS)))
_SKIPPED = "-. \t"
_CLOSERS = {"[": "]", "{": "}"}
_REPEAT = re.compile(r"\( *([0-9]{1,9}) *(?:, *([0-9]{1,9}) *)?\)")


class _Element(NamedTuple):
    letters: tuple[int, ...]  # codes; none for a wildcard
    excludes: bool
    least: int = 1
    most: int = 1

    @property
    def allowed(self) -> frozenset[int]:
        return _ANY.difference(self.letters) if self.excludes else frozenset(self.letters)


class Pattern:
    """A pattern such as `[LIV]-G-{P}-x(2,4)-C`. Raises PatternError with the position and cause of a mistake.

    BLAST+ ignores the anchors `<` and `>`, and reads a range as its first number except after `x`. So does a search
    here, unless `strict` is set: then anchors hold, and such a range is refused. `warnings` says what is ignored.

    >>> pattern = Pattern("G-[LIV]-D-[ED]-x(1,2)-G")
    >>> pattern.shortest, pattern.occurrences("MAGLDEKKGA")
    (6, [(3, 9)])
    >>> Pattern("G-[LIV-D")
    Traceback (most recent call last):
    cyblast.api.errors.PatternError: pattern G-[LIV-D, character 3: this [ is never closed
    """

    def __init__(self, text: str, *, strict: bool = False) -> None:
        if len(text) > LONGEST_TEXT:
            raise PatternError(f"pattern {text[:30]}...: it is longer than the limit of {LONGEST_TEXT:,} characters")
        self.text, self.strict = text, strict
        parser = _Parser(text, strict)
        self._elements = parser.elements()
        self.warnings = tuple(parser.warnings)
        self.shortest = sum(element.least for element in self._elements)  # letters in a match
        stretches = _stretches(self._elements, parser.at_start, parser.at_end)
        if prod(slack + 1 for _, slack in stretches) > MOST_VARIANTS:
            raise PatternError(f"pattern {text}: its ranges give more variants than the limit of {MOST_VARIANTS:,}")
        self._lookup = PatternLookup(stretches, parser.at_start, parser.at_end)

    def __repr__(self) -> str:
        return f"Pattern({self.text!r}{', strict=True' if self.strict else ''})"

    @classmethod
    def read(cls, source: Path | IO[Any], *, strict: bool = False) -> "Pattern":
        """The pattern on the `PA` lines of a PROSITE entry. Of several, the last counts, as in BLAST+."""
        name = file_name(source)
        try:
            texts = _pattern_texts(map(decode_text, read_lines(read_blocks(source, LARGEST_SETTINGS))))
        except TextError as error:
            raise PatternError(str(error)) from None
        if not texts:
            raise PatternError(f"PHI pattern not read: {name} has no line that starts with PA")
        line, text = texts[-1]
        try:
            pattern = cls(text, strict=strict)
        except PatternError as error:
            raise PatternError(f"{name}, line {line}: {error}") from None
        if len(texts) > 1:
            pattern.warnings += (f"{name} has {len(texts)} patterns; only the last, on line {line}, is searched for",)
        return pattern

    def occurrences(self, letters: str) -> list[tuple[int, int]]:
        """The first and last position of each match in a protein, counted from 1, as a search would find them."""
        try:
            block = SequenceBlk([PROTEIN_ALPHABET.encode(letters)])
        except ValueError as error:
            raise SequenceError(str(error)) from None
        try:
            return [(start + 1, stop) for start, stop in self._lookup.occurrences(block)]
        except TooManyOccurrences:
            raise too_many_occurrences(self) from None

    def _probability(self, background: Sequence[float]) -> float:
        """BLAST+'s estimate of the chance of a match at one place, from the frequency of each letter code."""
        chance = 1.0
        for element in self._elements:
            share = 1.0 if element.excludes else 0.0
            for code in element.letters:
                share += -background[code] if element.excludes else background[code]
            chance *= max(share, 0.0) ** element.least * max(element.most - element.least, 1)
        return min(chance, 1.0)


def too_many_occurrences(pattern: Pattern) -> SearchError:
    return SearchError(f"The pattern {pattern.text.strip()} occurs more than {MOST_OCCURRENCES} times in one sequence")


class _Parser:
    def __init__(self, text: str, strict: bool) -> None:
        self._text, self._strict, self._at = text, strict, 0
        self.at_start = self.at_end = False
        self.warnings: dict[str, None] = {}

    def elements(self) -> list[_Element]:
        elements: list[_Element] = []
        longest = 0
        while self._at < len(self._text):
            start, character = self._at, self._text[self._at]
            self._at += 1
            if character in "<>":
                self._anchor(start, is_first=not elements)
            elif character not in _SKIPPED:
                elements.append(self._repeated(self._element(start)))
                if (longest := longest + elements[-1].most) > LONGEST_MATCH:
                    raise self._error(start, f"a match may have at most {LONGEST_MATCH} letters")
        if not any(element.letters and element.least for element in elements):
            raise PatternError(f"pattern {self._text}: it names no amino acid, so it would match everywhere")
        return elements

    def _anchor(self, position: int, is_first: bool) -> None:
        anchor = self._text[position]
        if not self._strict:
            self.warnings[f"The anchor {anchor} is ignored, as in BLAST+; phi_strict makes it hold"] = None
        elif anchor == "<" and is_first:
            self.at_start = True
        elif anchor == ">" and not self._text[position + 1 :].strip(_SKIPPED):
            self.at_end = True
        else:
            raise self._error(position, f"{anchor} must stand at the {'start' if anchor == '<' else 'end'}")

    def _element(self, start: int) -> _Element:
        opener = self._text[start]
        if opener in "xXuU":
            return _Element((), excludes=True)
        if opener == "(":
            raise self._error(start, "a number of repeats must follow a letter or a set at once")
        if opener not in _CLOSERS:
            return _Element((self._code(start),), excludes=False)
        stop = self._text.find(_CLOSERS[opener], start)
        if stop < 0 or any(other in self._text[start + 1 : stop] for other in _CLOSERS):
            raise self._error(start, f"this {opener} is never closed")
        members = range(start + 1, stop)
        for position in members:
            if self._text[position] in "<>":
                self._anchor(position, is_first=False)
        if not (codes := tuple(self._code(at) for at in members if self._text[at] not in "<>")):
            raise self._error(start, "this set is empty")
        self._at = stop + 1
        return _Element(codes, excludes=opener == "{")

    def _repeated(self, element: _Element) -> _Element:
        start = self._at
        if not self._text.startswith("(", start):
            return element
        if not (repeat := _REPEAT.match(self._text, start)):
            raise self._error(start, "expected a number such as (3), or a range such as (2,4)")
        least, most, self._at = int(repeat[1]), int(repeat[2] or repeat[1]), repeat.end()
        if most < least:
            raise self._error(start, f"the range {repeat[0]} runs backward")
        if most > least and element.letters:
            if self._strict:
                raise self._error(start, "only x can have a range")
            self.warnings[f"Only x can have a range, so {repeat[0]} is read as ({least}), as in BLAST+"] = None
            most = least
        return element._replace(least=least, most=most)

    def _code(self, position: int) -> int:
        character = self._text[position]
        if not (character.isascii() and character.isalpha()):
            raise self._error(position, f"{character!r} is not an amino acid")
        return LETTERS.index(character.upper())

    def _error(self, position: int, cause: str) -> PatternError:
        return PatternError(f"pattern {self._text}, character {position + 1}: {cause}")


def _stretches(elements: list[_Element], at_start: bool, at_end: bool) -> list[tuple[list[frozenset[int]], int]]:
    """For PatternLookup. A range before the first letter or at the very end is taken at its shortest, unless an
    anchor lies beyond it."""
    stretches: list[tuple[list[frozenset[int]], int]] = []
    positions: list[frozenset[int]] = []
    has_begun = at_start
    for number, element in enumerate(elements, 1):
        positions += [element.allowed] * element.least
        has_begun = has_begun or bool(element.letters and element.least)
        if element.most > element.least and has_begun and (number < len(elements) or at_end):
            stretches.append((positions, element.most - element.least))
            positions = []
        has_begun = has_begun or element.most > element.least
    return [*stretches, (positions, 0)]


def _pattern_texts(lines: Iterable[str]) -> list[tuple[int, str]]:
    """Each with the number of its first line. One that ends in a hyphen goes on in the next line."""
    texts: list[tuple[int, list[str]]] = []
    goes_on = False
    for number, line in enumerate(lines, 1):
        if not line.startswith("PA"):
            goes_on = False
            continue
        # Reports repeat the text from the fifth character on, blanks included.
        text = line[4:] if line[2:4].isspace() else line[2:].lstrip()
        if goes_on:
            parts = texts[-1][1]
            parts[-1:] = parts[-1].rstrip(), text.lstrip()
        else:
            texts.append((number, [text]))
        goes_on = text.rstrip().endswith("-")
    return [(number, "".join(parts)) for number, parts in texts]
