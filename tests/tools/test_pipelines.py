import pytest

import pipelines
from pipelines import Pipeline, PipelineError, differing, run_pipeline


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Runs a script with a blastp that prints the given text."""
    monkeypatch.setattr(pipelines, "isolation", list)

    def run(name, script, text="hit"):
        (programs := tmp_path / f"{name}-programs").mkdir()
        (programs / "blastp").write_text(f"#!/bin/sh\necho {text}\n")
        (programs / "blastp").chmod(0o755)
        return run_pipeline(Pipeline(script, ("*.txt",), "hit"), programs, tmp_path / name, "2.12")

    return run


def test_only_the_files_that_differ_are_named(run):
    script = "blastp > hits.txt; pwd > place.txt"
    first, same, other = run("a", script), run("b", script), run("c", script, "another hit")
    assert (first.calls, differing(first, same), differing(first, other)) == (1, [], ["hits.txt"])


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("blastp > hits.txt; echo broken; false", "failed with a: broken"),
        ("echo hit > hits.txt", "never called"),
        ("blastp", "wrote no"),
        ("blastp; touch hits.txt", "did not find"),
    ],
)
def test_a_run_that_proves_nothing_fails(run, script, message):
    with pytest.raises(PipelineError, match=message):
        run("a", script)
