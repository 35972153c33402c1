from pathlib import Path

from cyblast.api.extraction.facts import disk_usage, info, taxon_lines
from support.databases import write_alias
from support.indexed import make_numbered, opened


def test_a_subset_has_only_its_own_sequences_and_taxids():
    make_numbered(3, blastdb_version=4)
    Path("gis").write_text("101\n")
    part = opened(write_alias("part", DBLIST="db", GILIST="gis"))
    assert "\t1 sequences; 3 total residues\n" in info(part)
    assert list(taxon_lines(part, "%T %S")) == ["# of Tax IDs in Database: 1\n", "11 N/A\n"]
    assert disk_usage(part.volumes) == sum(path.stat().st_size for path in Path().glob("db.*"))
