"""How formats 0 to 4 name a subject."""

from cyblast.api.deflines import Defline, encode_text, tidy_title
from cyblast.api.fasta_scan import title_of
from cyblast.api.molecules import PROTEIN
from cyblast.api.queries import QueryBatch
from cyblast.api.reports.wrapping import WIDTH, wrap_title
from cyblast.api.seqids import best_id
from cyblast.api.subjects import Subjects


class SubjectNames:
    def __init__(self, subjects: Subjects, show_gis: bool, keeps_prefixes: bool) -> None:
        self._subjects, self._show_gis, self._keeps_prefixes = subjects, show_gis, keeps_prefixes
        self._untitled = "unnamed protein product" if subjects.molecule is PROTEIN else ""

    def description(self, oid: int) -> bytes:
        """For the table of subjects."""
        defline = self._subjects.deflines(oid)[0]
        title = tidy_title(defline.title) or self._untitled
        text = encode_text(f"{self._id(defline)} {title}" if defline.is_parsed else title)
        return text if len(text) <= WIDTH else text[: WIDTH - 3] + b"..."

    def header(self, oid: int) -> tuple[int, int, bytes]:
        """The offset and length of a subject, and the lines above its alignments."""
        subjects = self._subjects
        lines = b"\n ".join(map(self._header_line, subjects.deflines(oid)))
        length = subjects.full_length(oid)
        return subjects.offset(oid), length, b">%b\nLength=%d\n\n" % (lines, length)

    def label(self, oid: int) -> tuple[int, int, bytes]:
        """The offset and length of a subject, and the name of its rows in a multiple alignment."""
        subjects = self._subjects
        return subjects.offset(oid), subjects.full_length(oid), row_label(subjects.deflines(oid)[0], self._show_gis)

    def _header_line(self, defline: Defline) -> bytes:
        title, is_database = defline.title, self._subjects.is_database
        if not is_database:
            title = tidy_title(title) or self._untitled
        name = self._id(defline) if defline.is_parsed else ""
        return encode_text(name + " " * bool(title and (name or not is_database))) + wrap_title(encode_text(title))

    def _id(self, defline: Defline) -> str:
        if self._show_gis and defline.gi:
            return defline.seqid
        best = best_id(defline.ids)
        return best.long_form if best.tag in ("gi", "pir") else best.label


def row_label(defline: Defline, show_gis: bool) -> bytes:
    if show_gis and defline.gi:
        return b"%d" % defline.gi
    best = best_id(defline.ids)
    return encode_text(best.long_form.split("|", 2)[2] if best.tag == "gnl" else best.label)


def query_title(queries: QueryBatch, index: int) -> str:
    """With the id in front."""
    header = queries.headers[index]
    if isinstance(header, bytes):
        return title_of(header)
    return f"{header.accver} {header.title}".rstrip(" ") if header.is_parsed else header.title
