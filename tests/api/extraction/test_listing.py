import pytest

from cyblast.api.extraction.listing import Listing
from cyblast.api.inputs.molecules import PROTEIN
from cyblast.core.options import RELEASES
from support.databases import write_alias, write_volume


def test_members_at_any_depth_may_be_left_out():
    write_alias("outer", DBLIST=write_alias("inner", DBLIST=write_volume("volume", [("a", "MKV")])))
    listing = Listing([PROTEIN], RELEASES["2.17"], pytest.fail, "%f %l")
    assert list(listing.lines(".")) == ["./inner 3\n", "./outer 3\n", "./volume 3\n"]
    assert list(listing._replace(without_members=True).lines(".")) == ["./outer 3\n"]
