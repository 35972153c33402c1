from cyblast.api.reports.fields import QUERY_FIELDS, SUBJECT_FIELDS
from cyblast.api.reports.labels import LABELS
from cyblast.api.reports.rows import ALIGNMENT_FIELDS


def test_each_field_has_a_label():
    assert LABELS.keys() == {*QUERY_FIELDS, *SUBJECT_FIELDS, *ALIGNMENT_FIELDS}
