import json
from dataclasses import replace
from pathlib import Path

import pytest
from Bio.Align import substitution_matrices

from cyblast.api import Calibration, OptionError, blastn, blastp, calibrate, tblastx
from cyblast.api.inputs.molecules import AMINO_ACIDS
from cyblast.api.settings import resolve
from cyblast.core.letters.alphabet import LETTERS
from support.command import run_cyblast
from support.examples import GENE, GENE_QUERIES, GENES, PROTEINS, QUERIES, QUERY, ROOT, SUBJECT

STORED = ROOT / "examples/blosum62-7-3.json"


def boxes(results, unit=1):
    return [
        (result.id, hit.id, hsp.query_start, hsp.subject_start, hsp.length, round(hsp.score / unit))
        for result in results
        for hit in result.hits
        for hsp in hit.hsps
    ]


def scaled(factor):
    """The stored calibration, for all scores multiplied by a factor."""
    entries = json.loads(STORED.read_text())
    entries["scores"] = [[factor * score for score in row] for row in entries["scores"]]
    entries |= {key: entries[key] * factor for key in ("gapopen", "gapextend")}
    entries |= {key: entries[key] / factor for key in ("lambda", "alpha")}
    Path("scaled.json").write_text(json.dumps(entries))
    return "scaled.json"


def test_a_calibration_brings_its_scores_and_gives_the_classic_evalue():
    parameters = Calibration.read(STORED).parameters
    (result,) = blastp([QUERY], subjects=[SUBJECT], calibration=STORED)
    hsp = result.hits[0].hsps[0]
    assert hsp.score == 274 + 2 * (11 - 7) - hsp.gaps * (3 - 1)
    assert hsp.evalue == pytest.approx(parameters.evalue(hsp.score, parameters.search_space(len(QUERY), len(SUBJECT))))
    assert hsp.bit_score == pytest.approx(parameters.bit_score(hsp.score))


@pytest.mark.parametrize("options", [{}, {"smith_waterman": True}])
@pytest.mark.parametrize("factor", [2, 20, 90])
def test_scores_too_large_for_bytes_give_the_same_alignments(factor, options):
    options = {**options, "evalue": 1e-8}
    expected = boxes(blastp(QUERIES, PROTEINS, calibration=STORED, **options))
    assert boxes(blastp(QUERIES, PROTEINS, calibration=scaled(factor), **options), factor) == expected
    assert len(expected) > 25


def test_backends_agree_on_large_scores_with_composition_adjustment(monkeypatch):
    expected = boxes(blastp(QUERIES, PROTEINS, calibration=scaled(90), comp_based_stats=2))
    monkeypatch.setenv("CYBLAST_SIMD", "scalar")
    assert boxes(blastp(QUERIES, PROTEINS, calibration=scaled(90), comp_based_stats=2)) == expected != []


def test_an_ungapped_search_needs_no_calibration():
    Path("mine").write_text(format(substitution_matrices.load("BLASTP"), "%i"))
    mine, usual = (
        boxes(tblastx(GENE_QUERIES, GENES, matrix=name, sum_stats=False, evalue=1e-9)) for name in ("mine", "BLOSUM62")
    )
    assert mine == usual != []


def test_letters_that_a_matrix_lacks_score_as_what_they_may_mean():
    matrix = substitution_matrices.load("BLOSUM62").select(AMINO_ACIDS)
    scores = resolve("tblastx", {"matrix": matrix}, pytest.fail).scoring.scores
    pairs = ("BD", "JI", "UC", "XA", "XX", "OX", "*W", "**")
    assert [scores[LETTERS.index(a)][LETTERS.index(b)] for a, b in pairs] == [4, 3, 9, -1, -1, -1, -4, 1]


def test_a_reward_and_penalty_outside_the_tables():
    calibration = calibrate(reward=3, penalty=-7, gapopen=6, gapextend=5, precision=0.02)
    for task in ("megablast", "blastn"):
        (result,) = blastn([GENE], subjects=[GENE[:35] + GENE[36:]], calibration=calibration, task=task)
        assert result.hits[0].hsps[0].score == 59 * 3 - 6 - 5


def test_calibrating_on_request_and_saying_so(capfd, monkeypatch):
    asked, stored = [], Calibration.read(STORED)
    monkeypatch.setattr(
        "cyblast.api.scoring.custom._calibrated",
        lambda scheme, _: asked.append(scheme) or replace(stored, _scheme=scheme),
    )
    code, out, _ = run_cyblast(f"blastp -query {QUERIES} -subject {QUERIES} -gapopen 9 -gapextend 5 -calibrate", capfd)
    assert code == 0 and list(map(str, asked)) == ["BLOSUM62 with gap costs 9/5"]
    assert "parameters were estimated by the island method: lambda 0.277" in " ".join(out.split())


@pytest.mark.parametrize(
    ("program", "options", "message"),
    [
        (blastp, {"gapopen": 7, "gapextend": 3}, "not supported for BLOSUM62.*add -calibrate"),
        (blastp, {"matrix": substitution_matrices.load("STR")}, "not a supported matrix.*add -calibrate"),
        (blastn, {"reward": 3, "penalty": -7}, "not supported.*add -calibrate"),
        (blastp, {"matrix": substitution_matrices.load("STR"), "calibrate": True}, "no default gap costs"),
        (
            blastp,
            {"matrix": substitution_matrices.load("NUC.4.4"), "calibrate": True},
            "no scores for the amino acids Q",
        ),
        (blastp, {"calibration": STORED, "gapopen": 8}, "is of BLOSUM62 with gap costs 7/3, and does not fit"),
        (blastp, {"calibration": STORED, "matrix": "PAM30"}, "does not fit the scores of PAM30"),
        (blastn, {"calibration": STORED}, "needs a calibration of a reward and a penalty"),
    ],
)
def test_a_search_without_fitting_statistics_is_refused(program, options, message):
    with pytest.raises(OptionError, match=message):
        program([GENE], subjects=[GENE], **options)
