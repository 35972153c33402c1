import pytest

from cyblast.api.db.fields import Fields
from cyblast.api.errors import DatabaseError


def test_fields_follow_one_another_up_to_the_end():
    fields = Fields("file", b"\0\0\1\2" + b"\1\0" + b"\2ab" + b"\x81\x01" + b"\1c" + b"\0\0\0\2d")
    numbers = fields.number(), fields.number(2, "little")
    assert (*numbers, fields.counted_text(1), fields.short_number(), fields.short_text()) == (258, 1, "ab", 65, "c")
    with pytest.raises(DatabaseError, match="file is truncated or damaged: it ends after 18 bytes"):
        fields.counted_text()
