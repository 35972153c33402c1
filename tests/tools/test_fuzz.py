import random

import pytest

import fuzz_worker
from cyblast.api.errors import SequenceError
from fuzz_targets import ROOT, Target, load_target, target_modules
from fuzz_worker import Harness, mutated_text

MODULES = target_modules()


@pytest.mark.parametrize("name", MODULES)
def test_a_target_accepts_its_seeds(name):
    target = load_target(MODULES[name], name)
    seeds = list(target.seeds())
    assert seeds and max(map(len, seeds)) <= target.longest
    assert all(any(ROOT.glob(pattern)) for pattern in target.checked)
    for seed in seeds:
        target.run(seed)


def divide(data):
    if not data:
        raise SequenceError("a refusal is no finding")
    return 1 / data[0]


def test_the_first_input_of_each_foreign_error_is_kept(tmp_path):
    harness = Harness(Target(divide, list, [], 9), tmp_path)
    for data in (b"", b"\1", b"\0first", b"\0second"):
        harness.run(data)
    (finding,) = tmp_path.iterdir()
    assert (finding.name.split("-")[0], finding.read_bytes(), harness.accepted) == ("ZeroDivisionError", b"\0first", 1)


def test_a_slow_input_is_a_finding(monkeypatch):
    monkeypatch.setattr(fuzz_worker, "SLOWEST", -1)
    with pytest.raises(TimeoutError):
        Harness(Target(divide, list, [], 9), None).run(b"\1")


def test_text_is_mutated_by_numbers_and_lines():
    chance = random.Random(0)
    assert {b"a -1\nb\n", b"a 5\n", b"b\nb\n"} <= {mutated_text(b"a 5\nb\n", chance) for _ in range(2000)}
