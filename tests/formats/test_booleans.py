"""OPB and WCNF against brute force, and the competitions' ways of answering."""

import re
from itertools import product
from math import prod
from operator import eq, ge, le
from random import Random

import pytest

from fzn_linenc import solve
from fzn_linenc.export.variable_map import evaluate, read_map
from tests.compatibility.test_command import KNAPSACK
from tests.export.test_evidence import Performance as Export
from tests.formats.support import FILES, Performance, refusal
from tests.fuzzing.random_models import LayeredModel
from tests.support import assert_refused, linenc

POINTS = list(product((0, 1), repeat=5))
RELATIONS = {">=": ge, "<=": le, "=": eq}


def literals(random, count):
    return [random.choice((1, -1)) * random.randint(1, 5) for _ in range(count)]


def truth(literal, point):
    return point[abs(literal) - 1] == (literal > 0)


def assert_optimum(text, kind, costs):
    """`costs` has each solution's."""
    run = Performance(text, kind)
    assert (run.verdict, run.objective) == (
        "complete" if costs else "unsatisfiable",
        min(costs.values(), default=None),
    ), text
    assert not costs or costs[tuple(run.rows[-1])] == run.objective, text


def test_opb_has_the_solutions_of_brute_force():
    def terms():
        sizes = random.choices((1, 1, 1, 2, 3), k=random.randint(0, 4))
        return [(random.choice((1, 1, 2, -1, -3, 0, 2**70)), literals(random, size)) for size in sizes]

    def spelled(terms):
        return " ".join(f"{w:+} " + " ".join(f"{'~' * (x < 0)}x{abs(x)}" for x in xs) for w, xs in terms)

    def value(terms, point):
        return sum(weight * prod(truth(x, point) for x in xs) for weight, xs in terms)

    random = Random(0)
    for _ in range(200):
        rows = [
            (terms(), random.choice([*RELATIONS]), random.randint(-1, 2)) for _ in range(random.randint(0, 3))
        ]
        header, cost = f"* #variable= 5 #constraint= {len(rows)}\n", terms()
        body = "".join(f"{spelled(left)} {relation} {right};\n" for left, relation, right in rows)
        points = [p for p in POINTS if all(RELATIONS[r](value(left, p), right) for left, r, right in rows)]
        assert sorted(map(tuple, Performance(header + body, "opb", all_solutions=True).rows)) == points, body
        assert_optimum(f"{header}min: {spelled(cost)};\n{body}", "opb", {p: value(cost, p) for p in points})


@pytest.mark.parametrize("top", ["h", 99])
def test_wcnf_has_the_optimum_of_brute_force(top):
    random = Random(0)
    for _ in range(150):
        sizes = random.choices((0, 1, 2, 3), (1, 10, 10, 10), k=random.randint(0, 12))
        clauses = [(random.choice((top, 0, 1, 2, 7)), literals(random, size)) for size in sizes] + [(1, [5])]
        text = "" if top == "h" else f"p wcnf 5 {len(clauses)} {top}\n"
        text += "".join(f"{weight} {' '.join(map(str, clause))} 0\n" for weight, clause in clauses)
        broken = {p: [w for w, clause in clauses if not any(truth(x, p) for x in clause)] for p in POINTS}
        assert_optimum(text, "wcnf", {p: sum(weights) for p, weights in broken.items() if top not in weights})


@pytest.mark.parametrize(
    ("kind", "text", "ending", "status"),
    [
        ("opb", (FILES / "cover.opb").read_text(), "o 3\ns OPTIMUM FOUND\nv -x1 x2 -x3 x4 x5\n", 30),
        ("opb", "+1 x2 >= 1;\n+1 ~x1 = 1;", "s SATISFIABLE\nv -x1 x2\n", 10),
        ("opb", "+1 x1 >= 2;", "s UNSATISFIABLE\n", 20),
        ("wcnf", (FILES / "choices.wcnf").read_text(), "o 4\ns OPTIMUM FOUND\nv 101\n", 30),
        ("wcnf", "h 0\n", "s UNSATISFIABLE\n", 20),
    ],
)
def test_the_competitions_output_and_exit_statuses(kind, text, ending, status, write):
    done = linenc(write(text, f"file.{kind}"))
    assert done.stdout.endswith(ending) and (done.returncode, done.stderr) == (status, "")
    piped = linenc("-s", "--report", "--input-format", kind, "-", input=text).stdout
    assert re.fullmatch(r"([cosv] .*\n)+", piped) and re.sub("(?m)^c .*\n", "", piped) == done.stdout


def test_a_run_that_is_stopped_claims_no_optimum():
    done = linenc("-n", 1, FILES / "cover.opb")
    assert re.fullmatch(r"o \d\ns SATISFIABLE\nv .*\n", done.stdout) and done.returncode == 10
    done = linenc("-t", 1, FILES / "cover.opb")
    assert (done.stdout, done.returncode) == ("s UNKNOWN\n", 0)


@pytest.mark.parametrize("kind", ["opb", "wcnf"])
def test_our_exports_read_back_to_the_same_optimum(kind, write, tmp_path):
    path = tmp_path / f"export.{kind}"
    for seed in range(30):
        model = LayeredModel(seed, optimise=True)
        Export(model.text(), **{kind: str(path)}, encode_only=True)
        run, variable_map = (
            Performance(path.read_text(), kind),
            read_map(re.findall(r"(?m)^[c*] (.*)", path.read_text())),
        )
        trues = [{x if bit else -x for x, bit in enumerate(row, 1)} for row in run.rows]
        found = [model.sense * evaluate(variable_map.objective, true) for true in trues]
        assert found == list(model.optimum() or ())[:1] and run.verdict != "open", model.text()
    linenc(f"--{kind}", path, "--encode-only", write(KNAPSACK))
    decoded = linenc("--decode", path, "-", input=linenc(path).stdout).stdout
    assert decoded == "gain = 21;\n% objective = 21\n----------\n==========\n"


def test_from_python():
    assert solve(FILES / "choices.wcnf").solutions == [{"x": [True, False, True]}]
    assert solve(text="max: 2 a +3 b; 1 a +1 b <= 1;", input_format="opb").solutions == [
        {"a": False, "b": True}
    ]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [
        ("opb", "\n", ":1: the file is empty"),
        ("opb", "*\n+1 x1 >= 1", ":2: this does not end in `;`"),
        ("opb", "+1 x1 >= 1\n+1 x2 >= 1;", ":1: expected a term such as `+2 x1`, not `>=`"),
        ("opb", "+1.5 x1 >= 1;", ":1: expected an integer, not `+1.5`"),
        ("opb", "+1 x1 +2 >= 1;", ":1: the coefficient 2 has no variable"),
        ("opb", "+1 x1 > 0;", ":1: expected a constraint"),
        ("opb", "min: +1 x1;\nmin: +1 x2;", ":2: expected a constraint"),
        ("opb", "soft: 6;", ":1: soft constraints are not supported"),
        ("opb", f"+{'9' * 5000} x1 >= 1;", ":1: an integer has more than 128 bits"),
        ("opb", "* #variable= 1 #constraint= 2\n+1 x1 >= 1;", "1 of the header's 2 constraints"),
        ("opb", "* #variable= 99999999999 #constraint= 0", ":1: there are more than 10,000,000 variables"),
        ("wcnf", "h 1 0\n3 1 2", ":2: each line must hold one clause"),
        ("wcnf", "h 1 0 2 0", ":1: each line must hold one clause"),
        ("wcnf", "-3 1 0", ":1: a weight cannot be negative"),
        ("wcnf", "0.5 1 0", ":1: expected an integer"),
        ("wcnf", "p cnf 1 1\n1 0", ":1: a header must be `p wcnf"),
        ("wcnf", "p wcnf 1 2 9\n1 1 0", "1 of the header's 2 clauses"),
        ("wcnf", "h 99999999999 0", ":1: there are more than 10,000,000 variables"),
    ],
    ids=lambda value: value[:20],
)
def test_a_bad_file_is_refused_with_its_place(kind, text, message):
    assert message in refusal(text, kind)


def test_a_refusal_is_one_line_and_no_answer(write):
    done = linenc(write("h 1", "f.wcnf"))
    assert_refused(done, "f.wcnf:1:")
    assert not done.stdout
