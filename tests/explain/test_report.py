"""The report on the screen, as JSON and as a page."""

import json
import re
from html.parser import HTMLParser

import pytest

from fzn_linenc.explain.chart import chart, ticks
from fzn_linenc.explain.sources import Sources
from tests.explain.support import MODELS, Performance, comments
from tests.search.test_propagator import knapsack
from tests.support import ENDLESS, assert_refused, linenc, minizinc

NAMED = """\
include "linenc.mzn";
array [1..4] of var 0..9: x;
var 0..99: y :: linenc_int_encoding("log");  % </td><script>alert(1)</script> &amp;
constraint :: "light\\n<b>load" (3*x[1] + 5*x[2] + 7*x[3] + 2*x[4] <= 40) :: linenc_encoder("bdd-dec");
constraint x[1] + x[2]
  + 2*x[4] != y;
constraint :: "heavy" 3*x[1] + 5*x[2] + 7*x[3] + 3*x[4] >= 20;
solve maximize x[1] + 2*x[2] + x[3];
"""


def table(lines):
    """Clauses, variables and the rest of each row, with the total last."""
    matches = [re.fullmatch(r" *(\d+) +[\d.]+% +(\d+)  (.*)", line) for line in lines]
    return [(int(match[1]), int(match[2]), " ".join(match[3].split())) for match in matches if match]


def assert_totals(lines, cnf):
    *rows, total = table(lines)
    variables, clauses = re.search(r"(?m)^p cnf (\d+) (\d+)", cnf.read_text()).groups()
    assert total == (int(clauses), int(variables), "total")
    assert [sum(row[column] for row in rows) for column in (0, 1)] == list(total[:2])


@pytest.mark.parametrize("flags", [[], ["--keep-paths"]], ids=["names", "paths"])
@pytest.mark.parametrize("name", ["ann4", "roster", "roster10", "sched"])
def test_one_screen_with_the_totals_of_the_cnf(name, flags, tmp_path):
    cnf = tmp_path / "f.cnf"
    lines = comments(minizinc(*flags, "--report", "--encode-only", "--dimacs", cnf, MODELS / f"{name}.mzn"))
    assert len(lines) <= 22 and max(map(len, lines)) <= 130 and "INTRODUCED" not in str(lines)
    assert_totals(lines, cnf)
    assert any("objective" in label for *_, label in table(lines)) == (name in ("ann4", "sched"))
    assert ("--keep-paths" in str(lines)) == (not flags and name != "sched")  # which presolve refutes


def test_rows_by_source_constraint_largest_first(write):
    flags = "--keep-paths", "--report", "--encoder", "sn", "--objective-encoder", "mdd", "--encode-only"
    lines = comments(minizinc(*flags, write(NAMED, "m.mzn")))
    *rows, _ = table(lines)
    assert rows == sorted(rows, key=lambda row: -row[0])
    for expected in (
        r'bdd-dec m.mzn:4 "light\\n<b>load"',
        r"sn m.mzn:5: x\[1\] \+ x\[2\] \+ 2\*x\[4\] != y",
        'sn m.mzn:7 "heavy"',
        r"sn\+grouping objective \(m.mzn:8\)",
    ):
        assert any(re.search(expected, label) for *_, label in rows), lines
    assert "The search bounds the objective by mdd" in lines[-1]


def test_many_rows_are_cut_short_but_the_objective_stays(tmp_path):
    text = "var 0..9: x :: output_var; var 0..9: y; var 0..9: z :: output_var;\n"
    for n in range(40):
        text += f'constraint int_lin_ne([1,{n + 2},-3],[x,y,z],{n}) :: mzn_constraint_name("c{n}");\n'
    options = {"report": True, "encode_only": True, "dimacs": str(tmp_path / "f.cnf")}
    lines = Performance(text + "solve minimize x;", **options).comments["sizes"]
    assert len(lines) < 20 and "objective" in str(lines) and "smaller ones" in str(lines)
    assert_totals(lines, tmp_path / "f.cnf")


def test_a_conflict_that_presolve_finds(write, tmp_path):
    model = write("var 1..3: x; constraint int_le(x,0); solve satisfy;")
    done = linenc("--report", "--dimacs", tmp_path / "f.cnf", model)
    assert "Presolve found" in done.stdout and done.stdout.endswith("=====UNSATISFIABLE=====\n")
    assert_totals(comments(done), tmp_path / "f.cnf")


def test_propagator_sums_say_how_many_were_decomposed():
    done = Performance(knapsack(0)[0], report=True, encoder="ld-mdd", decompose_at=0, strategy="descent")
    assert re.search(
        r"Lazy in the search: .* by ld-mdd \(\d of \d decomposed\)", str(done.comments["report"])
    )


@pytest.mark.parametrize("flags", [[], ["-p", 2]], ids=["alone", "portfolio"])
def test_json(flags, write, tmp_path):
    file, cnf = tmp_path / "r.json", tmp_path / "f.cnf"
    file.write_text('{"linenc_report": 1}')
    done = minizinc(*flags, "--keep-paths", "--report-file", file, "--dimacs", cnf, write(NAMED, "m.mzn"))
    report = json.loads(file.read_text())
    assert not comments(done) and report["verdict"] == "complete"
    assert f"p cnf {report['variables']} {report['clauses']}\n" in cnf.read_text()
    assert sum(row["clauses"] for row in report["constraints"]) == report["clauses"]
    [row] = [row for row in report["constraints"] if row["name"] == "light\n<b>load"]
    assert row["span"]["line"] == 4 and row["encoders"] == {"bdd-dec": 1}
    assert report["history"][-1]["best"] == report["history"][-1]["bound"] == 16


def test_the_history_of_a_float_objective(write, tmp_path):
    model = write("var 1..7: x; var 1..7: y; constraint x + y <= 9; solve maximize 0.25*x + 0.5*y;", "m.mzn")
    minizinc("--report-file", tmp_path / "r.json", model)
    assert json.loads((tmp_path / "r.json").read_text())["history"][-1]["best"] == 4.0


def test_the_report_file_replaces_no_data(write):
    data = write('{"n": 3}', "data.json")
    assert_refused(linenc("--report-file", data, write(knapsack(0)[0])), "data.json")
    assert data.read_text() == '{"n": 3}'


class Page(HTMLParser):
    def __init__(self, text):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(text)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_the_page_stands_alone_and_keeps_text_as_text(write, tmp_path):
    minizinc("--keep-paths", "--report-file", tmp_path / "r.html", write(NAMED, "a&lt;b.mzn"))
    page = Page((tmp_path / "r.html").read_text())
    assert all(line in page.text for line in [*NAMED.split("\n"), 'a&lt;b.mzn:4 "light\\n<b>load"'])
    assert not {"script", "link", "img"} & {tag for tag, _ in page.tags}
    targets = {"#" + attributes["id"] for _, attributes in page.tags if "id" in attributes}
    assert {"#f0-4"} < {attributes["href"] for _, attributes in page.tags if "href" in attributes} < targets
    code = [attributes for _, attributes in page.tags if attributes.get("class") == "code"]
    assert [line for line, cell in enumerate(code, 1) if "style" in cell] == [4, 5, 6, 7, 8]
    assert {"best", "bound"} < {attributes.get("class") for tag, attributes in page.tags if tag == "path"}


def test_the_chart_steps_at_each_change_and_runs_to_the_end():
    svg = chart({"best": [(1, 97), (2, 50)], "bound": [(0, 3), (2, 40)]}, 9, "")
    best, bound = [re.search(f'class="{name}" d="(.*?)"', svg)[1] for name in ("best", "bound")]
    assert (best, bound) == ("M178.0 20.5H256.0V122.0H802.0", "M100.0 223.5H256.0V143.6H802.0")
    labels = re.findall(r">([^<]+)</text>", svg)
    assert labels == [*[f"{seconds} s" for seconds in range(0, 11, 2)], *map(str, range(0, 101, 20))]


@pytest.mark.parametrize(("lo", "hi"), [(0, 1), (-7, 7), (10**30, 10**30 + 1), (5, 5), (0.31, 0.34)])
def test_the_ticks_hold_the_values(lo, hi):
    marks = ticks(lo, hi, are_whole=isinstance(lo, int))
    assert marks[0] <= lo and hi <= marks[-1] and len(marks) <= 8


def test_the_page_has_the_verdict_the_gap_and_the_options(write, tmp_path):
    linenc("--absGap", 1, "-r", 3, "--report-file", tmp_path / "<r>.html", write(ENDLESS))
    text = Page((tmp_path / "<r>.html").read_text()).text
    assert "Nothing is proved. The gap is 5.88%." in text
    assert f"-r 3 --absGap 1 --report-file '{tmp_path}/<r>.html'" in text


def test_a_path_opens_nothing_but_a_model(write, tmp_path):
    (tmp_path / "link.mzn").symlink_to(write("private", "notes.txt"))
    names = "notes.txt", "link.mzn", "absent.mzn", "nul\0.mzn"
    assert not any(Sources().text(str(tmp_path / name)) for name in names)
    assert Sources().text(str(write("var 1..2: é;\r\n".encode("utf-16"), "m.mzn"))) == "var 1..2: é;\n"
