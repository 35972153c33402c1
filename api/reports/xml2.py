"""Formats 14 and 16: BLAST's second XML, in a file for each query or in one."""

import os

from cyblast.api.asn1.markup_emitters import XmlEmitter
from cyblast.api.asn1.values import xml_string
from cyblast.api.errors import Warn
from cyblast.api.reports.output2 import Output2Report
from cyblast.api.reports.report import ReportOptions, SearchInfo
from cyblast.api.reports.structured import xml_declaration

TYPES = {
    "report": "Report",
    "search-target": "Target",
    "params": "Parameters",
    "results": "Results",
    "iterations": "Iteration",
    "search": "Search",
    "bl2seq": "Search",
    "query-masking": "Range",
    "hits": "Hit",
    "description": "HitDescr",
    "hsps": "Hsp",
    "stat": "Statistics",
}
NAMESPACE = 'xmlns="http://www.ncbi.nlm.nih.gov"'
INSTANCES = 'xmlns:xs="http://www.w3.org/2001/XMLSchema-instance"'
INCLUDES = 'xmlns:xi="http://www.w3.org/2003/XInclude"'
SCHEMA = (
    'xs:schemaLocation="http://www.ncbi.nlm.nih.gov '
    'http://www.ncbi.nlm.nih.gov/data_specs/schema_alt/NCBI_BlastOutput2.xsd"'
)
ATTRIBUTES = f"\n    {NAMESPACE}\n    {INSTANCES}\n    {SCHEMA}\n"
INDEX_OPENING = f'<?xml version="1.0"?>\n<BlastXML2\n{NAMESPACE}\n{INCLUDES}\n{INSTANCES}\n{SCHEMA}>\n'.encode()


class Xml2Report(Output2Report):
    extension = ".xml"

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn, XmlEmitter(TYPES, "BlastOutput2"))

    def open_report(self, is_first: bool) -> None:
        declaration = xml_declaration(self.info.settings)
        if self.has_files:
            text = f"{declaration}<BlastOutput2{ATTRIBUTES}>\n"
        else:
            text = (f"{declaration}<BlastXML2{ATTRIBUTES}>" if is_first else "") + "\n<BlastOutput2>\n"
        self.out.raw(text.encode())

    def close_report(self) -> None:
        self.out.raw(b"</BlastOutput2>\n")

    def index_entry(self, path: str, is_first: bool) -> bytes:
        return INDEX_OPENING * is_first + b'\t<xi:include href="%b"/>\n' % xml_string(os.path.basename(path))

    def ending(self) -> bytes:
        return b"</BlastXML2>\n"
