"""The values of -outfmt and -list_outfmt: text with fields such as %a in it."""

import re
from collections.abc import Container
from typing import NamedTuple

from cyblast.api.errors import OptionError

_FIELD = re.compile(r"%(m\d*|.?)", re.DOTALL | re.ASCII)


class Template(NamedTuple):
    line: str  # for str.format, with a place for each field
    fields: list[str]  # each is a letter; "m" may have a number after it


def parse_template(text: str, letters: Container[str], *, strict: bool = True) -> Template:
    """A field of any other letter is an OptionError, or if not `strict` stays as it is."""
    line, fields = "", []
    for position, piece in enumerate(_FIELD.split(text.replace("{", "{{").replace("}", "}}"))):
        if position % 2 == 0 or piece == "%":
            line += piece
        elif piece and piece[0] in letters:
            line += "{}"
            fields.append(piece)
        elif strict:
            raise OptionError(f"Unrecognized format specification: '%{piece}'")
        else:
            line += f"%{piece}"
    if strict and not fields:
        raise OptionError(f"Invalid format specification: '{text}' has no field")
    return Template(line + "\n", fields)
