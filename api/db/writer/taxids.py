"""The taxid of each sequence, from a map of ids."""

from collections.abc import Iterator, Mapping

from cyblast.api.db.limits import LARGEST_TAXID
from cyblast.api.db.writer.table import IdTable
from cyblast.api.errors import OptionError, Warn
from cyblast.api.inputs.deflines import Defline
from cyblast.api.inputs.seqid_parser import parse_ids
from cyblast.api.inputs.textfile import Path, file_name, read_text_lines

_MOST_DIGITS = 30


class TaxidMap(IdTable):
    def __init__(self, source: Path | Mapping[str, int], warn: Warn) -> None:
        """A file has lines of an id and a taxid."""
        super().__init__(_checked(source) if isinstance(source, Mapping) else _read(source, warn))

    def apply(self, defline: Defline) -> Defline:
        """A defline takes the taxid of the first of its ids that is listed, with or without its version."""
        labels = [label for seqid in defline.ids for label in (seqid.label, seqid.label.partition(".")[0])]
        taxids = self.find(dict.fromkeys(labels))
        return defline._replace(taxids=(taxids[-1],), leaf_taxids=()) if taxids else defline


def _checked(taxids: Mapping[str, int]) -> Iterator[tuple[str, int]]:
    for word, taxid in taxids.items():
        try:
            yield from _items(word, str(taxid))
        except ValueError as error:
            raise OptionError(f"taxid_map[{word!r}]: {error}") from None


def _read(path: Path, warn: Warn) -> Iterator[tuple[str, int]]:
    skipped, first = 0, ""
    for line, text in enumerate(read_text_lines(path), 1):
        try:
            if words := text.split():
                if len(words) != 2:
                    raise ValueError("an id and a taxid are expected")
                yield from _items(*words)
        except ValueError as error:
            skipped, first = skipped + 1, first or f"line {line}: {error}"
    if skipped:
        warn(f"{file_name(path)}, {first}. Lines that were ignored: {skipped}")


def _items(word: str, taxid: str) -> list[tuple[str, int]]:
    if not taxid.isdecimal() or len(taxid) > _MOST_DIGITS or int(taxid) > LARGEST_TAXID:
        raise ValueError(f"'{taxid:.40}' is not a taxid")
    return [(label, int(taxid)) for seqid in parse_ids(word) for label in {seqid.label, seqid.accession}]
