"""`--compare`, as a researcher runs it."""

import csv
import re
import shlex
import signal
import subprocess
from xml.etree import ElementTree

import pytest

from fzn_linenc.compare import scores
from fzn_linenc.compare.runs import Run
from tests.cli.test_command import assert_all_end, children
from tests.compatibility.test_command import KNAPSACK, PAIRS
from tests.support import COMMAND, ENDLESS, ROOT, assert_refused, linenc


def rows(folder):
    with open(folder / "runs.csv", newline="") as file:
        return list(csv.DictReader(file))


def test_the_example_of_the_manual(tmp_path):
    command = re.search(r"    fzn-linenc (--compare.*)", (ROOT / "docs/comparing.md").read_text())[1]
    *flags, pattern = shlex.split(command)
    done = linenc(*flags, "--jobs", 2, "--results", tmp_path, *ROOT.glob(pattern))
    assert done.returncode == 0 and done.stdout == (tmp_path / "tables.md").read_text()
    optima = {"bakery.lp": "151.6", "bakery.mps": "151.6", "choices.wcnf": "4", "cover.opb": "3"}
    assert [
        (row["instance"].rpartition("/")[2], row["setting"], row["status"], row["objective"], row["bound"])
        for row in rows(tmp_path)
    ] == [
        (name, setting, "optimal", best, best)
        for name, best in optima.items()
        for setting in ("mdd", "sn", "lazy")
    ]
    assert "lazy: 4 of 4 closed" in ElementTree.parse(tmp_path / "cactus.svg").getroot().itertext()


def test_it_resumes_after_an_interruption_and_notices_a_changed_file(write, tmp_path):
    files = write(KNAPSACK, "a.fzn"), write(ENDLESS, "b.fzn")
    words = [COMMAND, "--compare", "plain=", "--results", tmp_path, *files]
    with subprocess.Popen(words, stderr=subprocess.PIPE, text=True) as process:
        assert "a.fzn plain: 21, closed" in process.stderr.readline()
        while not (workers := children(process.pid)):
            pass
        process.send_signal(signal.SIGINT)
        assert process.stderr.read() == "fzn-linenc: error: interrupted; run the same command to resume\n"
    assert_all_end(workers)
    with open(tmp_path / "runs.jsonl", "a") as log:
        log.write('\n{"family": "cut sh')
    write(PAIRS, "b.fzn")
    assert re.findall(r"(\w).fzn", linenc(*words[1:]).stderr) == ["b"]
    write(PAIRS.replace("1..3", "1..1"), "a.fzn")
    assert re.findall(r"(\w).fzn", linenc(*words[1:]).stderr) == ["a"]
    assert [row["status"] for row in rows(tmp_path)] == ["unsatisfiable", "satisfied"]


def test_a_disagreement_is_an_error_after_the_results(write, tmp_path):
    liar = "liar=--sat-command \"sh -c 'echo s UNSATISFIABLE'\""
    done = linenc("--compare", "auto", "--compare", liar, "--results", tmp_path, write(KNAPSACK))
    assert done.returncode == 1 and "refutes the answer of liar on" in done.stderr
    assert [row["status"] for row in rows(tmp_path)] == ["optimal", "wrong"]


def test_a_bound_beyond_a_checked_solution_is_wrong():
    runs = [
        Run("", "i", name, [], 1, 1, [(0, 5)], checked=True, bound=bound)
        for name, bound in (("a", 5), ("b", 6))
    ]
    scores.tabulate(runs, ["a", "b"])
    assert [run.is_wrong for run in runs] == [False, True]


def test_names_stay_text(write, tmp_path):
    name = '=1+1,"|<b>\n.fzn'
    write(PAIRS, name)
    done = linenc("--compare", "x<script>&=-f", name, cwd=tmp_path)
    [row] = rows(tmp_path / "results")
    assert (row["instance"], row["flags"]) == ("'=1+1,\"|<b>\\n.fzn", "'-f")
    assert '| =1+1,"\\|\\<b>\\\\n.fzn | solved' in done.stdout
    assert (
        "x<script>&: 1 of 1 closed" in ElementTree.parse(tmp_path / "results/cactus.svg").getroot().itertext()
    )


def test_a_bad_file_fails_the_command_but_not_the_others(write, tmp_path):
    done = linenc("--compare", "sn", "--results", tmp_path, write("h 1", "a.wcnf"), write(PAIRS))
    assert done.returncode == 1 and re.search(r"error: .*a.wcnf:1: each line.*\n$", done.stderr)
    assert [row["status"] for row in rows(tmp_path)] == ["error", "satisfied"]


@pytest.mark.parametrize(
    ("words", "phrase"),
    [
        (["mdd,best"], "a list of encoders"),
        (["sn,sn"], "two settings called 'sn'"),
        (["a=--encodr sn"], "unknown option --encodr"),
        (["a=-t 5"], "cannot each have -t"),
        (["a='"], "cannot read --compare"),
        (["sn", "--dimacs", "f.cnf"], "cannot each have --dimacs"),
        (["sn", "--jobs", 0], "--jobs must be"),
        (["sn", "absent.opb"], "absent.opb: there is no such file"),
        (["sn", "model.mzn"], "takes no MiniZinc"),
        (["sn", "--results", "model.fzn"], "cannot use model.fzn"),
    ],
)
def test_misuse_is_refused(words, phrase, write, tmp_path):
    assert_refused(linenc("--compare", *words, write(PAIRS), cwd=tmp_path), phrase)
