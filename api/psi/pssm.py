"""PSSM: a position-specific score matrix, as users of Python see it."""

import io
import os
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, Literal

from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.inputs.textfile import Path
from cyblast.api.options import choose
from cyblast.api.psi.ascii import ascii_text
from cyblast.api.psi.asn1 import asn1_binary, asn1_text, read_record
from cyblast.api.psi.from_msa import AlignmentSource, record_of_alignment
from cyblast.api.psi.record import AMINO_ACID_CODES, ROWS, PssmRecord
from cyblast.api.settings import resolve
from cyblast.api.user_warnings import warn_user
from cyblast.core.letters.alphabet import LETTERS, decode

if TYPE_CHECKING:
    from numpy.typing import NDArray

Format = Literal["asn1", "binary", "ascii", "npy"]


class PSSM:
    """A score for each amino acid at each position of a protein. It never changes, and it pickles.

    The arrays have a row for each position and a column for each of `amino_acids`.

    >>> pssm = PSSM.from_alignment(["MKWVTFISLL", "MKWLTF-SLL", "-RWVSYIALV", "--FITFLSI-"])
    >>> pssm.sequence, pssm.scores.shape
    ('MKWVTFISLL', (10, 20))
    >>> int(pssm.scores[3, PSSM.amino_acids.index("V")])
    4
    """

    amino_acids = AMINO_ACIDS
    all_letters = LETTERS  # the columns of `all_scores`

    def __init__(self, record: PssmRecord) -> None:
        """PSSMs come from `read`, `from_alignment`, `psiblast` and `pssms`."""
        self._record = record

    @classmethod
    def read(cls, source: Path | IO[Any]) -> "PSSM":
        """From a file of -out_pssm, which may be ASN.1 text, binary ASN.1 or XML. Raises PssmError."""
        record = read_record(source)
        if record.scores is None:
            costs = {"matrix": record.matrix, "gapopen": record.gap_open, "gapextend": record.gap_extend}
            record = record.with_scores(resolve("psiblast", costs, warn_user).scoring)
        return cls(record)

    @classmethod
    def from_alignment(
        cls,
        alignment: AlignmentSource,
        *,
        master: int = 0,
        ignore_master: bool = False,
        pseudocount: int = 0,
        matrix: str = "BLOSUM62",
        gapopen: int | None = None,
        gapextend: int | None = None,
    ) -> "PSSM":
        """From a Bio.Align.Alignment, from rows with gaps (SeqRecords, Seqs or strings), or from a file of them.

        The positions are the letters of the row `master`, counted from 0. With `ignore_master` only the other rows
        decide the scores. Search with the same matrix and gap costs. Raises PssmError.
        """
        options = {"matrix": matrix, "gapopen": gapopen, "gapextend": gapextend, "pseudocount": pseudocount}
        scoring = resolve("psiblast", options, warn_user).scoring
        return cls(record_of_alignment(alignment, scoring, master, ignore_master, pseudocount))

    def __reduce__(self) -> tuple[object, ...]:
        return PSSM, (self._record,)

    def __eq__(self, other: object) -> bool:
        """Whether they have the same protein and the same scores."""
        return isinstance(other, PSSM) and self._content() == other._content()

    def __hash__(self) -> int:
        return hash(self._record.codes)

    def __len__(self) -> int:
        return len(self._record.codes)

    def __repr__(self) -> str:
        return f"<PSSM {self.id!r}: {len(self)} positions>"

    def __str__(self) -> str:
        return ascii_text(self._record)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> "NDArray[Any]":
        return self.scores.astype(dtype or self.scores.dtype, copy=bool(copy))

    @property
    def id(self) -> str:
        return self._record.defline.given_id

    @property
    def title(self) -> str:
        return self._record.defline.title

    @property
    def sequence(self) -> str:
        return decode(self._record.codes)

    @cached_property
    def scores(self) -> "NDArray[Any]":
        """Integers, on the scale of the matrix."""
        return _frozen(self.all_scores[:, AMINO_ACID_CODES])

    @cached_property
    def all_scores(self) -> "NDArray[Any]":
        """A view of the scores as they are stored, for each of `all_letters`. -32768 forbids a letter."""
        assert self._record.scores is not None
        return _frozen(self._record.scores).reshape(-1, ROWS)

    @property
    def frequencies(self) -> "NDArray[Any] | None":
        """The target frequencies behind the scores; 0 where nothing but the protein itself was aligned."""
        return _by_amino_acid(self._record.frequencies)

    @property
    def observed(self) -> "NDArray[Any] | None":
        """The weighted frequencies in the alignment, without pseudocounts. A file may lack them."""
        return _by_amino_acid(self._record.evidence.observed)

    @property
    def information(self) -> "NDArray[Any] | None":
        """In bits, for each position. A file may lack it."""
        bits = self._record.evidence.information
        return None if bits is None else _frozen(bits)

    def write(self, out: Path | IO[Any], format: Format = "asn1") -> None:
        """To a path or an open file.

        "asn1" is what -out_pssm writes and "binary" the same in binary; BLAST+ and `read` take both. "ascii" is the
        table of -out_ascii_pssm, and "npy" is `scores` for numpy.load.
        """
        data = choose("format", format, WRITERS)(self._record)
        if isinstance(out, str | os.PathLike):
            with open(out, "wb") as stream:
                stream.write(data)
        else:
            out.write(data.decode("ascii") if hasattr(out, "encoding") and data.isascii() else data)

    def _content(self) -> tuple[bytes, list[int]]:
        return self._record.codes, list(self._record.scores or ())


def _frozen(values: "Sequence[float] | NDArray[Any]") -> "NDArray[Any]":
    import numpy

    view = numpy.asarray(values).view()
    view.flags.writeable = False
    return view


def _by_amino_acid(table: Sequence[float] | None) -> "NDArray[Any] | None":
    return None if table is None else _frozen(_frozen(table).reshape(-1, ROWS)[:, AMINO_ACID_CODES])


def _npy(record: PssmRecord) -> bytes:
    import numpy

    stream = io.BytesIO()
    numpy.save(stream, numpy.ascontiguousarray(PSSM(record).scores))
    return stream.getvalue()


WRITERS: dict[str, Callable[[PssmRecord], bytes]] = {
    "asn1": lambda record: asn1_text(record).encode(),
    "binary": asn1_binary,
    "ascii": lambda record: ascii_text(record).encode(),
    "npy": _npy,
}
