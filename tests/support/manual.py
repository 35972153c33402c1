"""The pages of the manual, and what they hold."""

import re
from typing import NamedTuple

from support.examples import ROOT

PAGES = [
    str(path.relative_to(ROOT))
    for pattern in ("README.md", "docs/*.md", "examples/*.md")
    for path in sorted(ROOT.glob(pattern))
]

# Fenced, or indented after an empty line.
_BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$|(?<=\n\n)((?: {4}[^\n]*\n)+)", re.MULTILINE | re.DOTALL)


class Block(NamedTuple):
    page: str
    line: int  # of its first line of text, from 0
    language: str
    text: str


def text_of(page):
    return (ROOT / page).read_text(encoding="utf-8")


def blocks(page):
    text = text_of(page)
    for match in _BLOCK.finditer(text):
        language, fenced, indented = match.groups()
        line = text.count("\n", 0, match.start()) + (not indented)
        yield Block(page, line, language or "", indented or fenced)


def prose(page):
    return _BLOCK.sub("", text_of(page))


def links(page):
    """Those that stay within the project."""
    return re.findall(r"\]\((?!https?:)([^)\s]+)\)", re.sub("`.*?`", "", prose(page)))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def commands(session):
    """Each command of a shell session, with what it is shown to print."""
    before, *steps = re.split(r"^\$ (.*)\n", session.replace("\\\n", ""), flags=re.MULTILINE)
    assert steps and not before, f"a session begins with a command:\n{session}"
    return zip(steps[::2], steps[1::2], strict=True)
