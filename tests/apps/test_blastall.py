import shlex
from pathlib import Path

import pytest

from cyblast.apps.blastall import translate
from cyblast.apps.failures import UsageError
from support.examples import GENE

DEFAULTS = {"seg": True, "max_target_seqs": 500}


def test_a_table_has_the_legacy_number_formats(cyblast):
    outcome = cyblast("blastall -p blastp -i q.fa -d s.fa -m8 -CF -e 1e-5")
    assert outcome == (0, "q\ts\t55.05\t109\t42\t2\t1\t106\t1\t105\t7e-38\t 110\n", "")


def test_blastn_scores_1_and_minus_3_unless_told_otherwise(cyblast):
    Path("q.fa").write_text(f">q\n{GENE}\n")
    rows = [cyblast(f"blastall -p blastn -i q.fa -d q.fa -m 8 -e 1e-9 {flags}").out for flags in ("", "-n", "-q -2")]
    assert [row.split("\t")[-1] for row in rows] == [" 119\n", " 119\n", " 116\n"]


@pytest.mark.parametrize(
    ("view", "number", "is_blunt"), [(0, 0, False), (5, 2, True), (6, 4, True), (7, 5, False), (11, 9, False)]
)
def test_views_become_formats(view, number, is_blunt):
    report = translate(["-p", "blastp", f"-m{view}"]).report
    assert (report.format, report.blunt_ends, report.legacy) == (number, is_blunt, True)


def test_seq_aligns_are_written_beside_the_report(cyblast):
    search = "blastall -p blastp -i q.fa -d s.fa"
    assert cyblast(f"{search} -m 8 -O both.asn") == cyblast(f"{search} -m 8")
    assert Path("both.asn").read_text() == cyblast(f"{search} -m 10").out != ""
    assert "cannot both go to" in cyblast(f"{search} -o both.asn -O ./both.asn").err
    assert "also an input" in cyblast(f"{search} -O q.fa").err


def test_repeats_are_masked(cyblast):
    Path("q.fa").write_text(f">q\n{GENE}\n")
    search = "blastall -p blastn -i q.fa -d q.fa -m 8"
    assert cyblast(search).out.startswith("q\tq\t100.00")
    assert cyblast(f"{search} -F 'R -d q.fa'")[:2] == (0, "")


def test_the_default_files():
    job = translate(["-pblastp", "-m", "8", "-o", "stdout"])
    assert (job.query, job.db, job.report.out) == ("-", "nr", "-")


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("-G -1 -E-1 -W 0 -f 0 -A 0 -X 0 -z 0 -Y 0 -K 0 -S 3 -T F -I", {}),
        ("-K 5", {"culling_limit": 5}),
        ("-FF -U -s T -J", {"seg": False, "lcase_masking": True, "use_sw_tback": True, "parse_deflines": True}),
        ("-F 'm S'", {"soft_masking": True}),
        ("-F 'S 10 1.0 1.5'", {"seg": (10, 1.0, 1.5)}),
        ("-F m", {"seg": False, "soft_masking": True}),
        ("-b 1", {}),
        ("-b 1 -v 3", {"max_target_seqs": 3}),
        ("-b 900", {"max_target_seqs": 900}),
        ("-g F", {"ungapped": True, "comp_based_stats": 0}),
        ("-P 1 -A 30", {"window_size": 0}),
        ("-z 1e6 -Y 2.5e9 -L 3,50", {"dbsize": 10**6, "searchsp": 25 * 10**8, "query_loc": (3, 50)}),
        ("-M PAM30 -G 9 -E 1 -C 0", {"matrix": "PAM30", "gapopen": 9, "gapextend": 1, "comp_based_stats": 0}),
    ],
)
def test_flags_become_options(flags, options):
    assert translate(shlex.split(f"-p blastp -m 8 {flags}")).options == {**DEFAULTS, **options}


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("-M BLOSUM62 -n F -G -1 -W 0", {}),
        ("-n T", {"task": "megablast", "xdrop_ungap": 10, "xdrop_gap": 20}),
        ("-n -X 40", {"task": "megablast", "xdrop_ungap": 10, "xdrop_gap": 40}),
        ("-r 2 -q -5 -S 2", {"reward": 2, "penalty": -5, "strand": "minus"}),
        ("-F 'm D;R -d my repeats '", {"soft_masking": True, "filtering_db": "my repeats"}),
        ("-l gis -L 5,0", {"gilist": "gis", "query_loc": (5, 2**31 - 1)}),
        ("-F F -g F", {"dust": False, "ungapped": True}),
        ("-F 'm D 30 32 2'", {"dust": (30, 32, 2), "soft_masking": True}),
    ],
)
def test_flags_become_options_of_blastn(flags, options):
    legacy = {"task": "blastn", "reward": 1, "penalty": -3, "dust": True, "soft_masking": False, "max_target_seqs": 500}
    assert translate(shlex.split(f"-p blastn -m 8 {flags}")).options == {**legacy, **options}


@pytest.mark.parametrize(
    ("flags", "options"),
    [
        ("-p blastx -C D -D 1 -w 0 -t 0", {"comp_based_stats": 0}),
        ("-p blastx -Q 11 -S 1 -C 2", {"query_gencode": 11, "strand": "plus", "comp_based_stats": 2}),
        ("-p tblastn -D 4 -t 500 -w 15", {"db_gencode": 4, "max_intron_length": 500, "frame_shift_penalty": 15}),
        ("-p tblastn -g F", {"ungapped": True, "comp_based_stats": 0}),
        ("-p tblastx -g F -G -1 -X 0 -C F -Q 2 -D 3", {"query_gencode": 2, "db_gencode": 3}),
    ],
)
def test_flags_become_options_of_translated_searches(flags, options):
    assert translate(shlex.split(f"{flags} -m 8")).options == {**DEFAULTS, **options}


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("-m 8", "-p is required"),
        ("-p psitblastn -m 8", "psitblastn requires -R"),
        ("-p blastx -m 8 -D 4", "-D does not apply to blastx"),
        ("-p tblastx -m 8 -w 15", "-w does not apply to tblastx"),
        ("-p blastp -m 8 -n T", "-n does not apply to blastp"),
        ("-p blastn -m 8 -M PAM30", "-M does not apply to blastn"),
        ("-p blastn -m 8 -S 4", "expected one of 1, 2, 3"),
        ("-p blastn -m 8 -F S", "R or D, perhaps after m"),
        ("-p blsatp", "did you mean blastp"),
        ("-p blastp -m 12", "from 0 to 11"),
        ("-p blastp -v 0 -b 0", "no hits would be kept"),
        ("-p blastp -F R", "other filters are not supported"),
        ("-p blastp -P 2", "from 0 to 1"),
        ("-p blastp -m 8 -F 'S;C'", "other filters are not supported"),
        ("-p blastp -m 8 -z 1e999", "-z '1e999'"),
        ("-p blastp -m 8 -e", "-e needs a value"),
        ("-p blastp -m 8 -m 8", "more than once"),
        ("-p blastp -m 8 -x 1", "Unknown argument"),
    ],
)
def test_refusals(flags, message):
    with pytest.raises(UsageError, match=message):
        translate(shlex.split(flags))


@pytest.mark.parametrize("name", ["rpsblast", "psiblast"])
def test_a_program_that_blastall_never_ran_is_refused(cyblast, name):
    assert f"-p {name} is not a program" in cyblast(f"blastall -p {name} -i q.fa -d s.fa").err
