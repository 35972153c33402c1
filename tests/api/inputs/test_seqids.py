from cyblast.api.inputs.seqids import accession_id, best_id, general_id, simple_id


def test_kinds_are_preferred_in_order():
    ids = [simple_id("gi", 5), general_id("db", "x"), simple_id("lcl", "a"), accession_id("ref", "NP_1", 1)]
    ids.append(accession_id("gb", "AAA1"))
    assert [best_id(ids[:count]) for count in range(1, 6)] == ids


def test_the_most_complete_accession_wins_and_then_the_first():
    bare, named, versioned = accession_id("gb", "A"), accession_id("sp", "B", 0, "N"), accession_id("emb", "C", 1)
    assert best_id([bare, named]) == named
    assert best_id([named, versioned]) == versioned
    assert best_id([bare, accession_id("dbj", "D")]) == bare
