"""The command's flags, option values, statistics and exit statuses."""

import re
import sys

import pytest

from tests.support import call, linenc, solution_texts, statistics

PAIRS = "var 1..3: x :: output_var; var 1..3: y :: output_var; constraint int_lt(x,y); solve satisfy;"
TIES = (
    "var 0..3: x :: output_var; var 0..3: y :: output_var; var 0..4: z;"
    "constraint int_plus(x,y,z); solve :: int_search([x,y],input_order,indomain_min,complete) maximize z;"
)
KNAPSACK = (
    "var 0..4: a; var 0..4: b; var 0..4: c; var 0..99: gain :: output_var;"
    "constraint int_lin_le([3,2,5],[a,b,c],15); constraint int_lin_eq([4,3,7,-1],[a,b,c,gain],0);"
    "solve maximize gain;"
)
SOLVED = "gain = 21;\n----------\n==========\n"

ENCODERS = [
    *["auto", "mdd", "mdd-ite", "support", "sn", "sn-opt", "unary", "gpw", "lpw"],
    *["adder", "ripple", "bdd", "bdd-dec", "lcg", "ld-mdd", "ld-sn"],
]
CHOICES = {
    "--encoder": ENCODERS,
    "--objective-encoder": ["same", *ENCODERS],
    "--int-encoding": ["auto", "order", "log"],
    "--sorter": ["mixed", "totalizer", "odd-even", "pairwise", "cardinality"],
    "--grouping": ["auto", "on", "off"],
    "--strategy": ["auto", "descent", "bisect", "core", "lns"],
    "--sat-solver": ["auto", "cadical300", "cadical195", "glucose4", "kissat404", "lingeling", "cadical103"],
    "--base": [0, 2, 64],
    "--decompose-at": [0, 100, 10**6],
    "--memory-limit": [0, 1 << 24],
    "--without": [
        "",
        "aliases,distances,inline,propagate,simplify,tighten,duplicates",
        "indices exclusive subsums definitions polarity",
        "dive,kissat,guess,phases,re-encode,descent",
        "core,lns",
    ],
    "-p": [1, 0, 1, 1, 1, 1, 1, 1, 1, 2],
    "-r": [0, -1, 2**64 - 1],
    "-t": [0, 100_000],
}
STATISTICS = {
    **dict.fromkeys(["objective", "objectiveBound", "variables", "nodes", "failures", "restarts"], r"\d+"),
    **dict.fromkeys(["propagations", "satVariables", "satClauses", "nSolutions", "peakMem"], r"\d+"),
    **dict.fromkeys(["initTime", "solveTime"], r"[\d.]+"),
    "satSolver": r'"\w+"',
}


@pytest.mark.parametrize("turn", range(max(map(len, CHOICES.values()))))
def test_every_option_value(turn, write):
    flags = [word for flag, values in CHOICES.items() for word in (flag, values[turn % len(values)])]
    done = linenc(*flags, write(KNAPSACK))
    assert (done.stdout, done.returncode) == (SOLVED, 0)


@pytest.mark.parametrize(
    ("text", "flags", "count", "last"),
    [
        (PAIRS, ["-f", "-v"], 1, "----------"),
        (PAIRS, ["-a"], 3, "=========="),
        (PAIRS, ["-n", 2], 2, "----------"),
        (TIES, ["-i", "--fixed-search"], 5, "=========="),
        (TIES, ["-a-o"], 3, "=========="),
        (TIES, ["-n-o", 2], 2, "----------"),
        (TIES, ["--sat-command", "cadical -q {}"], 1, "=========="),
        (TIES, ["--report", "--encode-only"], 0, "=====UNKNOWN====="),
        (PAIRS.replace("1..3", "1..1"), ["--explain-unsat"], 0, "=====UNSATISFIABLE====="),
    ],
)
def test_switches(text, flags, count, last):
    done = linenc(*flags, "-", input=text)
    assert (len(solution_texts(done.stdout)), done.stdout.splitlines()[-1]) == (count, last)
    assert done.returncode == 0


@pytest.mark.parametrize(
    ("encoder", "names"),
    [
        ("mdd", ["mddConstraints", "mddVariables", "mddClauses"]),
        ("ld-mdd", ["ld_mddConstraints", "ld_mddVariables", "ld_mddClauses", "lazySums", "decomposedSums"]),
    ],
)
def test_statistics(encoder, names, write):
    entries = statistics(linenc("-s", "--encoder", encoder, write(KNAPSACK)).stdout)
    for name, form in (STATISTICS | dict.fromkeys(names, r"\d+")).items():
        assert re.fullmatch(form, entries[name]), name
    assert (entries["objective"], entries["objectiveBound"], entries["variables"]) == ("21", "21", "4")


def test_exports(write, tmp_path):
    done = linenc("--dimacs", tmp_path / "f.cnf", "--proof", tmp_path / "f.drat", write(KNAPSACK))
    assert (done.stdout, done.returncode) == (SOLVED, 0)
    assert (
        (tmp_path / "f.cnf").read_text().startswith('c linenc {"format":1,"goal":"maximize","whole":false}')
    )
    assert (tmp_path / "f.drat").read_text().splitlines()[-1] == "0"


def test_exit_statuses(write):
    for words in ["--help"], ["--version"], ["-t", 1, write(KNAPSACK)]:
        assert linenc(*words).returncode == 0
    for words in [], ["--wrong"], ["absent.fzn"], [write("var x", "broken.fzn")]:
        done = linenc(*words)
        assert (done.returncode, done.stdout) == (1, "") and done.stderr.startswith("fzn-linenc: error: ")


def test_the_module_runs_as_the_command():
    assert re.fullmatch(r"linenc [\d.]+\n", call(sys.executable, "-m", "fzn_linenc", "--version").stdout)
