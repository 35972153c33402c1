"""What can be said of a database as a whole."""

import os
from collections.abc import Iterable, Iterator

from cyblast.api.db.dates import moment_of
from cyblast.api.db.summary import Summary
from cyblast.api.db.taxonomy import TaxonNames, open_taxonomy
from cyblast.api.db.volume_set import VolumeSet
from cyblast.api.extraction.entries import NOT_AVAILABLE
from cyblast.api.extraction.templates import parse_template
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.api.subjects.on_disk import BlastDatabase
from cyblast.api.subjects.on_disk import open_stored as open_stored

TAXON_FIELDS = "%T\t%S\t%L\t%K\t%B\t"

_MASK_ROW = "{:<12} {:<39} {:<40}"
_UNKNOWN_TAXON = TaxonNames(*[NOT_AVAILABLE] * 4)


def info(database: BlastDatabase, *, exact: bool = False) -> str:
    volumes, unit = database.volumes, "residues" if database.molecule is PROTEIN else "bases"
    letters, sequences, _ = volumes.size(database.release)
    longest = max(index.longest for index in volumes.indexes.values())
    if exact:
        letters, _, _, longest = volumes.source.tally()
    elif volumes.is_recounted(database.release):
        *_, longest = volumes.tally
    sections = [
        f"Database: {volumes.title}\n\t{sequences:,} sequences; {letters:,} total {unit}",
        f"Date: {volumes.date}\tLongest sequence: {longest:,} {unit}",
        f"BLASTDB Version: {database.version}",
    ]
    if algorithms := sorted(volumes.mask_algorithms().items()):
        rows = [_MASK_ROW.format(number, name, how or "default options used") for number, (name, how, _) in algorithms]
        sections.append("Available filtering algorithms applied to database sequences:")
        sections.append("\n".join([_MASK_ROW.format("Algorithm ID", "Algorithm name", "Algorithm options"), *rows]))
    sections.append("\n\t".join(["Volumes:", *volumes.indexes]))
    return "\n\n".join(sections) + "\n"


def taxon_lines(database: BlastDatabase, outfmt: str = TAXON_FIELDS) -> Iterator[str]:
    line, fields = parse_template(outfmt, "TSLBK", strict=False)
    taxids, taxonomy = sorted(_taxids(database)), open_taxonomy()
    yield f"# of Tax IDs in Database: {len(taxids)}\n"
    for taxid in taxids:
        names = (taxonomy and taxonomy.names(taxid)) or _UNKNOWN_TAXON
        yield line.format(*map(dict(zip("TSLBK", (taxid, *names), strict=True)).get, fields))


def metadata(database: BlastDatabase, prefix: str = "") -> str:
    """`prefix` is put before the name of each file, as its folder."""
    volumes, indexes = database.volumes, database.volumes.indexes.values()
    stems = {stem for index in indexes for stem in (index.stem, index.shared.stem) if stem}
    aliases = {file for alias in volumes.root.below() for file in alias.files}
    files = {file for file in _files_of(stems) if not file.endswith(("js", "-lock"))} | aliases
    return Summary(
        " ".join(os.path.basename(part.name) for part in database.parts),
        database.molecule,
        database.version,
        volumes.title,
        *volumes.size(database.release)[:2],
        moment_of(volumes.date),
        len(indexes),
        len(_taxids(database)) if database.version == 5 else 0,
        {os.path.join(prefix, os.path.basename(file)): os.path.getsize(file) for file in files},
    ).as_json()


def disk_usage(volumes: VolumeSet) -> int:
    """As BLAST+ counts it: the bytes of the files that are named after a volume."""
    return sum(map(os.path.getsize, _files_of(index.stem for index in volumes.indexes.values())))


def _files_of(stems: Iterable[str]) -> Iterator[str]:
    """A stem is a path up to the first letter of its extensions."""
    for stem in stems:
        folder, start = os.path.split(stem)
        names = (name for name in os.listdir(folder) if name.startswith(start) and "." not in name[len(start) :])
        yield from filter(os.path.isfile, (os.path.join(folder, name) for name in names))


def _taxids(database: BlastDatabase) -> set[int]:
    if not database.is_subset:
        return database.lookup.taxids()
    return {taxid for oid in database.oids() for defline in database.deflines(oid) for taxid in defline.taxids}
