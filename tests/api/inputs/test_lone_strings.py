import textwrap
from pathlib import Path

import pytest

from cyblast.api import DatabaseError, blastn, blastp
from support.examples import GENE, QUERY, SUBJECT


@pytest.mark.parametrize(
    "text", [QUERY, QUERY.lower(), f"\n  {textwrap.fill(QUERY, 60)}\n", f">q title\n{QUERY}\n", "a file.fa"]
)
def test_letters_fasta_text_and_paths_all_work_on_both_sides(text):
    Path("a file.fa").write_text(f">q\n{QUERY}\n")
    for (result,) in (blastp(text, text), blastp(text, subjects=text)):
        assert result.hits[0].hsps[0].aligned_subject == QUERY


@pytest.mark.parametrize("primer", [GENE[:15], GENE[:15].lower()])
def test_a_primer_is_letters_in_either_case(primer):
    (result,) = blastn(primer, GENE, task="blastn-short", evalue=1e-3)
    assert result.hits[0].hsps[0].length == 15


@pytest.mark.parametrize("name", ["QUERY", "ACDEFGHIKLMNPQRSTVWY"])
def test_a_file_wins_over_letters_unless_they_are_in_a_list(name):
    Path(name).write_text(f">file\n{QUERY}\n")
    assert [next(blastp(queries, SUBJECT)).id for queries in (name, [name])] == ["file", "Query_1"]


def test_a_file_wins_as_the_database_too():
    Path("averylongnameforsomeproteins").write_text(f">file\n{QUERY}\n")
    assert next(blastp(QUERY, "averylongnameforsomeproteins")).hits[0].id == "file"


@pytest.mark.parametrize("name", ["proteins", "Proteins", "my proteins", "missing.fa", "RUN_1", ""])
def test_a_mistyped_name_is_not_searched_as_a_peptide(name):
    with pytest.raises(FileNotFoundError, match="put the string in a list" if name.isalpha() else "No such file"):
        blastp(name, SUBJECT)


def test_a_short_word_is_always_the_name_of_a_database():
    with pytest.raises(DatabaseError, match=r"\[SWISSPROT\]"):
        blastp(QUERY, "SWISSPROT")
