"""Making a database from Python."""

import os
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import IO, TYPE_CHECKING, Any, Literal, TypeAlias

from cyblast.api.db.names import MOLECULES
from cyblast.api.db.writer.builder import Recipe, build
from cyblast.api.db.writer.inputs import Input
from cyblast.api.environment import find_release
from cyblast.api.errors import OptionError
from cyblast.api.inputs.textfile import Path
from cyblast.api.options import choose
from cyblast.api.subjects.database import Database
from cyblast.api.user_warnings import warn_user

if TYPE_CHECKING:
    from Bio.SeqRecord import SeqRecord

Sequences: TypeAlias = "Path | IO[Any] | SeqRecord | Iterable[SeqRecord] | Iterable[Path]"


def make_database(
    sequences: Sequences,
    name: Path,
    *,
    dbtype: Literal["prot", "nucl"],
    title: str | None = None,
    parse_seqids: bool = False,
    taxid: int | None = None,
    taxid_map: Path | Mapping[str, int] | None = None,
    mask_data: Path | Sequence[Path] = (),
    mask_id: str | Sequence[str] = (),
    mask_desc: str | Sequence[str] = (),
    lcase_masking: bool = False,
    hash_index: bool = False,
    input_type: Literal["fasta", "blastdb", "asn1_txt", "asn1_bin"] = "fasta",
    blastdb_version: Literal[4, 5] = 5,
    max_file_sz: int | str | None = None,
    release: str | None = None,
) -> Database:
    """Write a BLAST database, and open it. Any other of its name and type is replaced, unless this fails.

    `sequences` is a SeqRecord, a path, an open file, or an iterable of SeqRecords or of paths; they are read one at a
    time. `name` is the path of the database's files without their extensions. The options are named after the flags
    of makeblastdb; the title defaults to the last part of the name.

    >>> from Bio.Seq import Seq
    >>> from Bio.SeqRecord import SeqRecord
    >>> records = [SeqRecord(Seq("MKTAYIAKQRQISFVKSHFSRQ"), id="first", description="a peptide")]
    >>> database = make_database(records, "peptides", dbtype="prot", parse_seqids=True, taxid_map={"first": 562})
    >>> [(record.description, record.annotations["ncbi_taxid"]) for record in database]
    [('first a peptide', ['562'])]
    """
    recipe = Recipe(
        name=os.fspath(name),
        molecule=choose("dbtype", dbtype, MOLECULES),
        release=find_release(release),
        title=os.path.basename(name) if title is None else title,
        input_type=input_type,
        parse_seqids=parse_seqids,
        hash_index=hash_index,
        taxid=taxid,
        taxid_map=taxid_map,
        mask_data=[mask_data] if isinstance(mask_data, str | os.PathLike) else mask_data,
        mask_id=[mask_id] if isinstance(mask_id, str) else mask_id,
        mask_desc=[mask_desc] if isinstance(mask_desc, str) else mask_desc,
        lcase_masking=lcase_masking,
        blastdb_version=blastdb_version,
        max_file_sz=max_file_sz,
    )
    build(recipe, _inputs(sequences, recipe), warn_user)
    return Database(os.path.abspath(name), dbtype=dbtype)


def _inputs(sequences: Any, recipe: Recipe) -> list[Input]:
    is_single = isinstance(sequences, str | os.PathLike) or hasattr(sequences, "read") or hasattr(sequences, "seq")
    items = iter([sequences] if is_single else sequences)
    first: Any = next(items, None)
    if isinstance(first, str | os.PathLike) or hasattr(first, "read"):
        return [recipe.open(source, warn_user) for source in chain([first], items)]
    if recipe.input_type != "fasta":
        raise OptionError(f"input_type {recipe.input_type!r} needs the names of files")
    return [recipe.reader(warn_user).objects(items if first is None else chain([first], items))]
