"""Whatever goes into a database comes out again, and can be found."""

import re
import warnings

from hypothesis import given, settings
from hypothesis import strategies as st

from cyblast.api import make_database
from cyblast.api.db.lists import NumberList
from cyblast.api.db.oid_sets import members
from support.indexed import make, opened

LETTERS = {"prot": "ABCDEFGHIJKLMNOPQRSTUVWXYZ*", "nucl": "ACGTACGTRYKMSWBDHVN"}
IDS = ("x_{}", "gi|{}", "gnl|lab|{}", "NZ_AB{:06}.2", "sp|P{:05}|A_B", "pat|US|7|{}", "é{}")
WORDS = st.text("aZ9>|,;&<'\"#%éβ中🧬", min_size=1, max_size=150)


@st.composite
def databases(draw):
    """The kind, and for each entry its id, title, letters and taxid. Runs of 16 and 4096 change the stored form."""
    dbtype = draw(st.sampled_from(list(LETTERS)))
    letter = st.sampled_from(LETTERS[dbtype] + LETTERS[dbtype].lower())
    runs = st.lists(st.tuples(letter, st.sampled_from((1, 1, 1, 2, 3, 15, 16, 4095, 4096))), min_size=1, max_size=8)
    letters = runs.map(lambda runs: "".join(letter * length for letter, length in runs))
    titles, taxids = st.lists(WORDS, max_size=2).map(" ".join), st.sampled_from((0, 1, 256, 2**31 - 1))
    entries = draw(st.lists(st.tuples(st.sampled_from(IDS), titles, letters, taxids), min_size=1, max_size=6))
    return dbtype, [(form.format(number), *rest) for number, (form, *rest) in enumerate(entries, 1)]


def stored_entries(name):
    database = opened(name)
    (algorithm,) = database.volumes.mask_algorithms().values()
    masks = database.volumes.mask_reader(algorithm, merged=True)
    for oid in database.oids():
        (defline,) = database.deflines(oid)
        assert oid in members(database.lookup.select(NumberList("taxid", set(defline.taxids))))
        name = defline.given_id
        yield database.find(name), name, defline.title, database.letters(oid), masks(oid), *defline.taxids


@settings(max_examples=25, derandomize=True, database=None, deadline=None)
@given(databases(), st.sampled_from((4, 5)), st.sampled_from((1, 300, None)))
def test_a_database_and_its_copy_in_the_other_version_hold_what_was_given(database, version, max_file_sz):
    dbtype, entries = database
    fasta = "".join(f">{name} {title}\n{letters}\n" for name, title, letters, _ in entries)
    options = {"taxid_map": {name: taxid for name, *_, taxid in entries}, "lcase_masking": True}
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*looks like a")
        make(fasta, dbtype, dbtype, blastdb_version=version, max_file_sz=max_file_sz, **options)
    make_database(dbtype, f"{dbtype}-copy", dbtype=dbtype, input_type="blastdb", blastdb_version=9 - version)
    expected = []
    for oid, (name, title, letters, taxid) in enumerate(entries):
        masks = [run.span() for run in re.finditer("[a-z]+", letters)]
        expected.append(([oid], name, title, letters.upper(), masks, taxid))
    assert list(stored_entries(dbtype)) == list(stored_entries(f"{dbtype}-copy")) == expected
