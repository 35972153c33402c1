import json

from cyblast.api.db.summary import Summary
from cyblast.api.inputs.molecules import NUCLEOTIDE


def test_only_indexes_and_sequences_count_as_cached():
    summary = Summary(
        "a/db", NUCLEOTIDE, 5, "β", 9, 2, (2026, 3, 9, 1, 5), 1, 0, {"db.nsq": 1, "db.nin": 2, "db.nhr": 4}
    )
    fields = json.loads(summary.as_json().encode("ascii"))
    shown = [fields[key] for key in ("dbname", "description", "last-updated", "bytes-total", "bytes-to-cache")]
    assert shown == ["db", "β", "2026-03-09T01:05:00", 7, 3]
    assert json.loads(summary._replace(moment=()).as_json())["last-updated"] == ""
