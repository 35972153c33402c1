import html
import json
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from support.command import run_cyblast
from support.examples import GENE_QUERIES, GENES, PROTEINS, QUERIES, QUERY, SUBJECT

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
HOSTILE = "</noscript></title></pre><script>alert(1)</script> \"><img src=x onerror='alert(2)'> &amp;"

# Drives the report in a frame as a reader would, and leaves what it saw as its own text.
READER = """<iframe src="report.html" width="1200" height="800"></iframe><script>
onload = () => {
  const page = frames[0].document, all = (selector) => [...page.querySelectorAll(selector)];
  const column = (at) => all("#q2 tbody tr").map((row) => row.cells[at].textContent.trim());
  const seen = { packed: all("#q2 table").length };
  page.querySelector("#q2 > summary").click();
  seen.ranked = column(1);
  seen.descriptions = column(2);
  seen.bars = all("#q2 .map a").map((bar) => frames[0].getComputedStyle(bar.lastChild).stroke);
  all("#q2 th button").at(-1).click();
  seen.longestFirst = column(8);
  all("#q2 th button")[6].click();
  all("#q2 th button")[6].click();
  seen.worstFirst = column(1);
  page.querySelector("#q2 tbody a").click();
  seen.opened = all("#q2 .hit[open]").map((hit) => hit.id);
  seen.plots = all("#q2 .dots").map((plot) => plot.closest(".hit").id);
  seen.titles = all(".query > summary .description").map((title) => title.textContent);
  seen.active = all("script, img").length;
  document.body.textContent = JSON.stringify(seen);
};
</script>"""


def page_of(command, capfd):
    code, out, err = run_cyblast(f"{command} -html", capfd)
    assert code == 0, err
    return out


@pytest.mark.skipif(not CHROMIUM, reason="needs Chromium")
@pytest.mark.unsanitized
def test_a_browser_unpacks_sorts_and_links_and_shows_titles_as_text(capfd, tmp_path):
    subjects = {"same": QUERY, "twice": SUBJECT + "G" * 1000 + SUBJECT, "short": QUERY[:16]}
    Path("q.fa").write_text(f">one {HOSTILE}\n{QUERY}\n>two {HOSTILE}\n{QUERY}\n")
    Path("s.fa").write_text("".join(f">{name} {HOSTILE}\n{letters}\n" for name, letters in subjects.items()))
    Path("report.html").write_text(page_of("blastp -query q.fa -subject s.fa -evalue 1e-3", capfd), encoding="utf-8")
    Path("reader.html").write_text(READER)
    flags = (
        "--headless --no-sandbox --disable-gpu --no-first-run --allow-file-access-from-files --dump-dom "
        "--disable-background-networking --disable-component-update"
    )
    offline, profile = "--host-resolver-rules=MAP * ~NOTFOUND", f"--user-data-dir={tmp_path / 'profile'}"
    command = [CHROMIUM, *flags.split(), offline, profile, (tmp_path / "reader.html").as_uri()]
    dom = subprocess.run(command, capture_output=True, text=True, timeout=300, check=True).stdout
    seen = json.loads(html.unescape(re.search("<body>(.*)</body>", dom)[1]))
    assert len(set(seen.pop("bars"))) == len(subjects)
    assert seen == {
        "packed": 0,
        "ranked": ["same", "twice", "short"],
        "descriptions": [HOSTILE] * 3,
        "longestFirst": ["1,212", "107", "16"],
        "worstFirst": ["short", "twice", "same"],
        "opened": ["q2-1", "q2-3"],
        "plots": ["q2-2"],
        "titles": [HOSTILE] * 2,
        "active": 1,
    }


def test_titles_are_escaped_in_any_encoding(capfd):
    Path("q.fa").write_bytes(f">q {HOSTILE} caf\xe9\n{QUERY}\n".encode("latin-1"))
    page = page_of("blastp -query q.fa -subject q.fa", capfd)
    assert (page.count("<script"), page.count("<img")) == (1, 0)
    assert f"{HOSTILE} café" in html.unescape(page)


def test_the_page_refers_to_nothing_outside_itself(capfd):
    page = page_of(f"blastp -query {QUERIES} -db {PROTEINS} -evalue 1e-30", capfd)
    anchors = set(re.findall(r' id="([^"]*)"', page))
    assert {target.removeprefix("#") for target in re.findall(r'(?:href|src)="([^"]*)"', page)} <= anchors
    assert not re.search(r"https?:|url\(|@import", page)
    assert page.endswith("</html>\n")


def test_the_alignments_are_those_of_format_0(capfd):
    command = f"tblastx -query {GENE_QUERIES} -db {GENES} -evalue 1e-30 -line_length 45 -sorthits 2 -sorthsps 2"
    rows = re.compile(r"^(?:Query|Sbjct)  .*[0-9]", re.MULTILINE)
    blocks = "\n".join(re.findall("<pre>(.*?)</pre>", page_of(command, capfd), re.DOTALL))
    assert rows.findall(blocks) == rows.findall(run_cyblast(command, capfd).out) != []


def test_the_counts_of_descriptions_and_alignments_apply(capfd):
    page = page_of(f"blastp -query {QUERIES} -db {PROTEINS} -num_descriptions 5 -num_alignments 2", capfd)
    assert (page.count("<tr><td>"), page.count('class="hit"')) == (6 * 5, 6 * 2)


def test_a_query_that_cannot_be_searched_says_why(capfd):
    Path("q.fa").write_text(">q\nXXXXXXXX\n")
    assert re.search("Could not calculate.*No hits found", page_of(f"blastp -query q.fa -db {QUERIES}", capfd), re.S)
