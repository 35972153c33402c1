import random

import pytest

from cyblast.api.db.writer import scratch
from support.building import files


@pytest.mark.parametrize("memory", [100, 40_000, 10**9])
def test_records_come_sorted_however_few_fit_in_memory(memory, monkeypatch):
    monkeypatch.setattr(scratch, "SORTED_IN_MEMORY", memory)
    generator = random.Random(1)
    records = [generator.randbytes(generator.randrange(4)) for _ in range(3000)]
    with scratch.Sorter(".") as sorter:
        for start in range(0, len(records), 100):
            sorter.extend(records[start : start + 100])
            assert len(sorter._records) * 50 <= memory
        assert files() == []
        assert list(sorter) == sorted(records)
