"""Formats 13 and 15: JSON, in a file for each query or in one."""

import os

from cyblast.api.asn1.markup_emitters import JsonEmitter
from cyblast.api.asn1.values import json_string
from cyblast.api.errors import Warn
from cyblast.api.reports.output2 import SEPARATE_FILES, Output2Report
from cyblast.api.reports.report import ReportOptions, SearchInfo


class JsonReport(Output2Report):
    extension = ".json"

    def __init__(self, options: ReportOptions, info: SearchInfo, warn: Warn) -> None:
        super().__init__(options, info, warn, JsonEmitter(indent=0 if options.format in SEPARATE_FILES else 2))

    def open_report(self, is_first: bool) -> None:
        if not self.has_files:
            self.out.raw(b'{\n"BlastOutput2": [\n' if is_first else b",\n")
        self.out.open("")
        if self.has_files:
            self.out.open("BlastOutput2")

    def close_report(self) -> None:
        self.out.close(2 if self.has_files else 1)

    def index_entry(self, path: str, is_first: bool) -> bytes:
        lead = b'{\n\t"BlastJSON": [\n' if is_first else b",\n"
        return lead + b'\t\t{"File": "%b" }' % json_string(os.path.basename(path))

    def ending(self) -> bytes:
        return b"\n\t]\n}" if self.has_files else b"]\n}\n"
