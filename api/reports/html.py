"""-html: one page that needs no other file, written query by query."""

from base64 import b64encode
from collections.abc import Iterable, Iterator
from hashlib import sha256

from cyblast.api import __version__
from cyblast.api.asn1.values import as_unicode
from cyblast.api.batch_result import BatchResult
from cyblast.api.errors import Warn
from cyblast.api.reports.html_views import QueryViews, template, template_source
from cyblast.api.reports.report import Report, ReportOptions, SearchInfo, gathered


class HtmlReport(Report):
    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn)
        self._views = QueryViews(info, options)
        self._count = 0

    def format(self, batch: BatchResult) -> Iterator[bytes]:
        return _encoded(self._sections(batch))

    def end(self) -> Iterator[bytes]:
        return _encoded([template("foot.html").render(info=self.info, version=__version__)] if self._count else [])

    def _sections(self, batch: BatchResult) -> Iterator[str]:
        if not self._count:
            script = template_source("report.js")
            digest = b64encode(sha256(script.encode()).digest()).decode()
            yield template("head.html").render(info=self.info, script=script, digest=digest)
        for index, alignments in enumerate(batch.alignments):
            self._count += 1
            query = self._views.query(batch, index, alignments)
            yield template("query.html").render(query=query, anchor=f"q{self._count}", is_first=self._count == 1)


def _encoded(texts: Iterable[str]) -> Iterator[bytes]:
    return gathered(map(_utf_8, texts))


def _utf_8(text: str) -> bytes:
    try:
        return text.encode()
    except UnicodeEncodeError:
        return as_unicode(text).encode()
