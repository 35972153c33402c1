"""Results as text, and as HTML for notebooks."""

from cyblast.api.asn1.values import as_unicode
from cyblast.api.reports.descriptions import selected
from cyblast.api.reports.html_views import QueryView, QueryViews, template
from cyblast.api.reports.report import ReportOptions
from cyblast.api.results.finding import Finding

MAPPED_HITS = 35
LISTED_HITS = 10
SHOWN_HSPS = 50


def alignment_text(finding: Finding, index: int) -> str:
    return _one_hit(finding, range(index, index + 1)).hits[0].alignments


def alignments_html(finding: Finding, indices: range) -> str:
    return _html(_one_hit(finding, indices[:SHOWN_HSPS]))


def hits_html(finding: Finding) -> str:
    views = QueryViews(finding.info, ReportOptions(num_descriptions=MAPPED_HITS, num_alignments=0))
    return _html(views.query(finding.batch, finding.place, finding.alignments))


def _one_hit(finding: Finding, indices: range) -> QueryView:
    views = QueryViews(finding.info, ReportOptions(num_descriptions=0, num_alignments=1))
    return views.query(finding.batch, finding.place, selected(finding.alignments, indices))


def _html(query: QueryView) -> str:
    return as_unicode(template("notebook.html").render(query=query, rows=LISTED_HITS))
