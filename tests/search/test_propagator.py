"""Lazy clause generation, lazy decomposition and fixed search."""

from itertools import product
from random import Random

import pytest
from pysat.solvers import Solver

from fzn_linenc.sat import pysat_engines
from fzn_linenc.search.propagator import lazy_sums
from fzn_linenc.search.propagator.branching import _VALUE_CHOICES, _VARIABLE_CHOICES
from fzn_linenc.search.propagator.callbacks import Callbacks
from fzn_linenc.thresholds import LIMITS
from tests.fuzzing.random_models import RandomModel, dot
from tests.linear.sums import Sum, unit_propagate
from tests.linear.test_encoders import RELATIONS
from tests.support import Run, call, linenc, solution_texts, statistics

LAZY = ["lcg", "ld-mdd", "ld-sn"]


def knapsack(seed, goal="maximize cost"):
    """FlatZinc that takes some search, its solutions' count and its optimum."""
    random = Random(seed)
    names = [f"x{i}" for i in range(7)]
    profits, *rows = [[random.randint(-3, 30) for _ in names] for _ in range(4)]
    lines = [f"var 0..2: {name} :: output_var;" for name in names] + ["var int: cost;", "var bool: over;"]
    listed = ",".join(names)
    lines += [f"constraint int_lin_le({row},[{listed}],{sum(row)});" for row in rows[:2]]
    lines.append(f"constraint int_lin_le_reif({rows[2]},[{listed}],{sum(rows[2])},over);")
    lines.append("constraint int_le_reif(x0,0,over);")
    lines.append(f"constraint int_lin_eq({[*profits, -1]},[{listed},cost],0);\nsolve {goal};")
    feasible = [
        xs
        for xs in product(range(3), repeat=7)
        if all(dot(row, xs) <= sum(row) for row in rows[:2])
        and (dot(rows[2], xs) <= sum(rows[2])) == (xs[0] == 0)
    ]
    return "\n".join(lines), feasible, max(dot(profits, xs) for xs in feasible)


@pytest.fixture
def explanations(monkeypatch):
    """Checks that each explanation is implied by its constraint, and counts them."""
    explain, checked = lazy_sums.LazySums.explain, []

    def checking(self, literal):
        clause = explain(self, literal)
        state, *_, condition = self._causes[literal]
        bound = state.lazy.bounds.get(condition, state.lazy.limit)
        forced = sum(
            max([h for h, step in zip(*term) if -step in clause], default=0) for term in state.lazy.terms
        )
        assert literal in clause and -condition in clause and forced > bound
        checked.append(clause)
        return clause

    monkeypatch.setattr(lazy_sums.LazySums, "explain", checking)
    return checked


@pytest.mark.parametrize("engine", ["cadical300", "cadical195"])
@pytest.mark.parametrize("encoder", LAZY)
def test_answers_with_decomposition_in_mid_search(encoder, engine, explanations):
    decomposed = 0
    for seed in range(6):
        text, _, optimum = knapsack(seed)
        strategy = ["auto", "descent", "bisect", "core", "lns", "auto"][seed]
        run = Run(
            text, encoder=encoder, sat_solver=engine, decompose_at=1, statistics=True, strategy=strategy
        )
        assert (run.verdict, run.costs[-1]) == ("complete", -optimum)
        decomposed += run.statistics["decomposedSums"]
    text, feasible, _ = knapsack(0, "satisfy")
    run = Run(text, encoder=encoder, sat_solver=engine, decompose_at=20, all_solutions=True, statistics=True)
    assert sorted(run.rows) == feasible
    assert (decomposed > 0, run.statistics["decomposedSums"] > 0) == (encoder != "lcg",) * 2
    assert len(explanations) > 50


def lazily(made, relation, encoder, condition=1):
    made.linear.allowance = made.linear.allowance._replace(lazy=True)
    made.linear.post(made.terms, relation, made.bound, condition, encoder)
    return lazy_sums.LazySums(made.linear.lazy_sums)


@pytest.mark.parametrize("relation", RELATIONS)
@pytest.mark.parametrize("encoder", LAZY)
def test_the_encoder_suite(encoder, relation, explanations):
    for seed in range(20):
        made = Sum.random(seed, ("order", "log", "direct")[seed % 3])
        condition = made.formula.new_literal()
        sums = lazily(made, relation, encoder, condition)
        pins = {xs: [x.equals(v) for x, v in zip(made.integers, xs)] for xs in product(*made.domains)}
        engine = pysat_engines.create("cadical300", seed)
        engine.connect(Callbacks(sums))
        for xs, pin in pins.items():
            sums.decompose_busy(seed)
            made.formula.flush()
            engine.add_clauses(made.clauses)
            made.clauses.clear()
            engine.observe(sums.refresh())
            assert engine.solve([*pin, condition], None) == RELATIONS[relation](made.total(xs), made.bound)
        assert engine.solve([-condition], None)
        found = set()  # blocking each solution causes conflicts, which call for explanations
        while engine.solve([condition], None):
            model = {1, *engine.true_literals()}
            [xs] = [xs for xs, pin in pins.items() if model.issuperset(pin)]
            engine.add_clauses([[-literal for literal in pins[xs]]])
            found.add(xs)
        assert found == made.where(lambda total, k=made.bound: RELATIONS[relation](total, k))
    assert explanations


def test_lcg_is_domain_consistent(monkeypatch):
    for seed in range(20):
        made = Sum.random(seed)
        sums = lazily(made, "<=", "lcg")

        def with_propagator(clauses, literals, sums=sums):
            while (true := unit_propagate(clauses, literals)) is not None:
                sums.undo(0)
                sums.refresh()
                if not (inferred := sums.propagate(list(true), true)):
                    break
                literals = [*true, *inferred]
            return true

        monkeypatch.setattr("tests.linear.sums.unit_propagate", with_propagator)
        assert not made.weaknesses(made.bound)


def test_a_model_without_lazy_sums_gets_no_propagator(monkeypatch):
    monkeypatch.setattr(pysat_engines.IncrementalEngine, "connect", lambda *_: pytest.fail("connected"))
    text, _, optimum = knapsack(1)
    assert Run(text, without="kernel").costs[-1] == -optimum


@pytest.mark.parametrize("seed", range(3))
def test_auto_is_lazy_only_where_large_sums_make_up_the_model(seed, monkeypatch):
    monkeypatch.setattr(LIMITS, "tiny_sum", 0)
    monkeypatch.setattr(LIMITS, "lazy_among_sums_from", 0)
    text, _, optimum = knapsack(seed)
    others = "".join(f"constraint int_lin_ne([1,1],[x{i},x{j}],1);\n" for i in range(7) for j in range(i))
    alone = Run(text, statistics=True, without="kernel")
    among_others = Run(text.replace("solve ", others + "solve "), statistics=True, without="kernel")
    assert alone.costs[-1] == -optimum and alone.verdict == "complete"
    assert "lazySums" in alone.statistics and "lazySums" not in among_others.statistics


def test_the_report_and_statistics_show_decomposition(write):
    done = linenc(
        "--encoder", "ld-mdd", "--decompose-at", 1, "--report", "-s", "-p", 2, write(knapsack(0)[0])
    )
    assert f"objective={knapsack(0)[2]}\n" in done.stdout and done.stdout.endswith("==========\n")
    flags = "--encoder", "ld-mdd", "--decompose-at", 1, "--report", "-s", write(knapsack(0)[0])
    done = linenc("--without", "kernel", *flags)
    assert "ld-mdd (4 of 4 decomposed)" in done.stdout
    assert int(statistics(done.stdout)["decomposedSums"]) > 0
    # The kernel needs only a few conflicts here.
    entries = statistics(output := linenc(*flags, "--decompose-at", 0).stdout)
    assert f"ld-mdd ({entries['decomposedSums']} of {entries['lazySums']} decomposed)" in output
    assert int(entries["decomposedSums"]) > 0


def test_exports_and_plain_engines_get_eager_encodings(write, tmp_path):
    text, _, optimum = knapsack(2)
    done = linenc(
        "--encoder", "lcg", "--sat-solver", "glucose4", "-s", "--dimacs", tmp_path / "f.cnf", write(text)
    )
    assert "replaced by eager" in done.stderr and statistics(done.stdout)["objective"] == str(optimum)
    clauses = [
        list(map(int, line.split()[:-1]))
        for line in (tmp_path / "f.cnf").read_text().splitlines()
        if line[0] not in "cp"
    ]
    with Solver(bootstrap_with=clauses) as solver:
        answer = f"s SATISFIABLE\nv {' '.join(map(str, solver.solve() and solver.get_model()))} 0\n"
    [decoded] = solution_texts(linenc("--decode", tmp_path / "f.cnf", "-", input=answer).stdout)
    assert tuple(int(line[-2]) for line in decoded.splitlines()) in knapsack(2)[1]


# Gecode 6.2.0 lacks these, or is wrong on them when a variable is repeated.
NOT_IN_GECODE = ("pow", "mod", "div", "bool_lin", "bool_ne", "xor", "int_g", "times")


def test_the_first_solution_is_gecodes(without, write):
    from tests.fuzzing.random_models import BUILTINS

    names = [name for name in BUILTINS if not any(part in name for part in NOT_IN_GECODE)]
    for seed in range(60):
        model, random = RandomModel(seed, names), Random(seed)
        model.shown = list(model.domains)
        phases = []
        for kind, letter in random.sample([("int", "x"), ("bool", "b")], 2):
            variables = [name for name in model.domains if name[0] == letter]
            random.shuffle(variables)
            value = random.choice(["min", "max", "split", "reverse_split"])
            phases.append(f"{kind}_search([{','.join(variables)}],input_order,indomain_{value},complete)")
        model.search = f":: seq_search([{','.join(phases)}])"
        expected = call("fzn-gecode", write(model.text()))
        assert expected.returncode == 0, expected.stderr
        wanted = [
            dict(line[:-1].split(" = ") for line in text.splitlines())
            for text in solution_texts(expected.stdout)
        ]
        rows = [
            tuple(int({"true": 1, "false": 0}.get(s[name], s[name])) for name in model.shown) for s in wanted
        ]
        options = {"int_encoding": ("auto", "order", "log")[seed % 3], "encoder": ("auto", "lcg")[seed % 2]}
        assert Run(model.text(), fixed_search=True, without=without, **options).rows == rows, model.text()


@pytest.fixture(params=["", "kernel"], ids=["kernel", "twin"])
def without(request):
    return request.param


def searched(choice, value, constraint="", **options):
    text = "var {1,2,3,7,9}: a :: output_var; var {0,5,6}: b :: output_var; var 2..12: c :: output_var;"
    solve = f"solve :: int_search([a,b,c],{choice},{value},complete) satisfy;"
    return Run(f"{text} {constraint} {solve}", fixed_search=True, **options)


@pytest.mark.parametrize(
    ("value", "first"),
    [
        *[(name, (1, 0, 2)) for name in ("indomain", "indomain_split", "indomain_interval", "outdomain_max")],
        *[(name, (9, 6, 12)) for name in ("indomain_max", "indomain_reverse_split", "outdomain_min")],
        ("indomain_median", (3, 5, 7)),
        ("indomain_middle", (3, 5, 7)),
    ],
)
def test_value_choices(value, first, without):
    assert searched("input_order", value, without=without).rows == [first]


@pytest.mark.parametrize(
    ("choice", "first"),
    [
        ("input_order", (9, 0, 3)),
        ("first_fail", (3, 6, 3)),
        ("anti_first_fail", (1, 0, 11)),
        ("smallest", (3, 6, 3)),
        ("largest", (1, 0, 11)),
        ("max_regret", (3, 6, 3)),
    ],
)
def test_variable_choices(choice, first, without):
    assert searched(
        choice, "indomain_max", "constraint int_lin_le([1,1,1],[a,b,c],12);", without=without
    ).rows == [first]


def test_every_choice_enumerates_all_solutions(without):
    for number, value in enumerate(_VALUE_CHOICES):
        for form in "auto", "log":
            choice = list(_VARIABLE_CHOICES)[number % len(_VARIABLE_CHOICES)]
            run = searched(
                choice,
                value,
                "constraint int_lin_eq([1,1,1],[a,b,c],12);",
                all_solutions=True,
                int_encoding=form,
                without=without,
            )
            assert len(set(run.rows)) == len(run.rows) == 11


def test_unknown_choices_warn_and_fall_back(write):
    model = write(
        "var 3..9: x :: output_var;"
        "solve :: int_search([x],impact,made_up,complete) :: restart_luby(5) satisfy;"
    )
    done = linenc("--fixed-search", model)
    assert done.stdout == "x = 3;\n----------\n"
    assert "impact" in done.stderr and "made_up" in done.stderr and "restart_luby" not in done.stderr
    assert linenc(model).stderr.count("\n") == 1 and "restart_luby" in linenc(model).stderr
