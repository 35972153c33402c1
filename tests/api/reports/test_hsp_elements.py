import json

from cyblast.api.asn1.markup_emitters import JsonEmitter
from cyblast.api.reports.hsp_elements import HspElements
from cyblast.api.settings import resolve
from cyblast.core.hits.alignments import Alignments


def test_scores_have_six_digits_and_tiny_evalues_are_zero():
    alignments, out = Alignments(), JsonEmitter()
    for bits, evalue in ((1292655.7, 9e-181), (23.86123456, 1.23456789e-180)):
        alignments.append(0, 4, 0, 0, "ACGT", "ACGT", 4, bits, evalue)
    hsps = HspElements(out, resolve("blastn", {}, print), is_old_style=False)
    hsps.set_query(4, {})
    hsps.write(alignments, range(2), 0, 4)
    scores = [(hsp["bit_score"], hsp["evalue"]) for hsp in json.loads(out.take(), parse_float=str)]
    assert scores == [(1292660, 0), ("23.8612", "1.23457e-180")]
