from support.databases import accession, defline, local, write_taxonomy
from support.reports import hsp, lines_from, report_of

TAXA = {
    562: ("Escherichia coli", "E. coli", "enterobacteria", "Bacteria"),
    32630: ("synthetic construct", "synthetic construct", "other sequences", "-"),
}
ENTRIES = [
    [defline("t" * 80, accession("gb", "AAA12345", 2), taxid=562), defline("made", local("zz"), taxid=32630)],
    [defline("of no known organism", local("unknown"), taxid=7), defline("last", local("yy"), taxid=562)],
]
HSPS = [hsp(0, 0, 0, "AA", "AA", bits=110), hsp(1, 0, 0, "AA", "AA")]


def test_each_header_is_listed_under_its_organism():
    write_taxonomy(".", TAXA)
    assert lines_from(report_of(HSPS, entries=ENTRIES, format=18), "Accession", 99) == [
        f"Accession{'':33}Description{'':32}Score E-value ",
        "",
        f"{'':29}Escherichia coli (E. coli) [enterobacteria]{'':29}",
        f" AAA12345  {'t' * 72}... 110   1e-07   ",
        f" yy        {'last':75} 23.9  1e-07   ",
        "",
        f"{'':31}synthetic construct  [other sequences]{'':31}",
        f" zz        {'made':75} 110   1e-07   ",
    ]


def test_a_missing_taxonomy_is_named():
    warnings = []
    assert report_of(HSPS, entries=ENTRIES, format=18, search={"warn": warnings.append}).endswith("Score E-value \n")
    assert ["taxdb" in warning for warning in warnings] == [True]
