"""Floats that integers define, against exact fractions and brute force."""

import json
from fractions import Fraction
from math import inf, nextafter
from random import Random

import pytest

from fzn_linenc.flatzinc.decimals.literals import Literals
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.source import read_model
from tests.flatzinc.random_decimals import RandomDecimals, literal
from tests.flatzinc.test_reading import mutated, outcome
from tests.support import Run, assert_refused, linenc, statistics

X = "var 0..3: x :: output_var; var float: fx;\n"
DEFINED = "constraint int2float(x,fx);\n"


def solved(text, **options):
    """The verdict, and each solution with exact fractions for floats."""
    shapes = read_model(text.encode(), float_step=options.get("float_step", "")).output_shapes
    units = [unit for shape in shapes for unit in shape.units or [(1, 1)]]
    run = Run(text, **options)
    return run.verdict, [
        tuple(count * Fraction(*unit) for count, unit in zip(row, units)) for row in run.rows
    ]


@pytest.mark.parametrize("seed", range(60))
def test_all_solutions_and_the_optimum_are_exact(seed):
    model = RandomDecimals(seed)
    expected = model.solutions()
    verdict, rows = solved(model.flatzinc("satisfy"), all_solutions=True)
    assert (verdict, sorted(rows)) == ("complete" if expected else "unsatisfiable", expected)
    if expected:
        goal, best = [("minimize f", min), ("maximize f", max)][seed % 2]
        verdict, rows = solved(model.flatzinc(goal))
        assert (verdict, rows[-1][-1]) == ("complete", best(row[-1] for row in expected))


@pytest.mark.parametrize("seed", range(20))
def test_both_routes_read_floats_alike(seed):
    text = RandomDecimals(seed).flatzinc("satisfy").replace("var float: f ", "var -1e+30..2.5e3: f ")
    weights = ",".join(Random(seed).choices(["-0.0", "1e-07", "2.5e+20", "0.35", "7"], k=20))
    text = text.replace("solve", f"constraint array_float_element(k,[{weights}],f) :: new;\nsolve")
    for variant in text, mutated(text, Random(seed)):
        assert outcome(variant, True) == outcome(variant, False)


@pytest.mark.parametrize(
    ("computed", "meant"),
    [
        (0.1 + 0.2, "0.3"),
        (0.1 + 0.7, "0.8"),
        (1 / 3, "1/3"),
        (-100 / 7, "-100/7"),
        (10 / 0.35, "200/7"),
        (1000.2 - 1000.1, "0.1"),
        (1250000.15 - 1250000.10, "0.05"),
        (2000000000.01 - 2000000000.37, "-0.36"),
        (1049 / 2**20, "1049/1048576"),
        (sum([0.1] * 100), "10"),
        (1.1**3, "1.331"),
        (0.333333333333, "0.333333333333"),
        (0.99999999999999, "0.99999999999999"),
        (1e-7, "1e-7"),
        (2**0.5, "1.414213562373095"),
        (1000000000000001.0, "1000000000000001"),
    ],
)
def test_a_rounded_literal_is_the_simple_number_behind_it(computed, meant):
    assert Literals([]).value(float(literal(computed))) == Fraction(meant)


def test_every_small_fraction_survives_printing():
    for numerator in range(-40, 200, 7):
        for denominator in range(1, 400):
            assert Literals([]).value(float(literal(numerator / denominator))) == Fraction(
                numerator, denominator
            )


def test_cents_survive_beside_large_amounts():
    random = Random(0)
    for _ in range(2000):
        amount, gap = random.randrange(10 ** random.randint(4, 10)), random.randint(1, 5000)
        computed = (amount + gap) / 100 - amount / 100
        assert Literals([]).value(float(literal(computed))) == Fraction(gap, 100)


@pytest.mark.parametrize(
    "constraint", ["float_lin_le([0.055],[fx],{})", "float_times(fx,0.055,f); constraint float_in(f,0.0,{})"]
)
def test_a_constant_that_may_be_a_rounding_is_warned_of(constraint, write):
    def warnings(constant):
        items = "var float: f;" * ("(f," in constraint) + f"constraint {constraint.format(constant)};"
        return linenc(write(f"{X}{items}{DEFINED}solve maximize x;", "m.fzn")).stderr

    assert "rounding of 0.055," in warnings(literal(1.1 * (1250000.15 - 1250000.10)))
    assert warnings("0.05499999979") == warnings(literal(0.005**0.5)) == ""


def hole(value):
    """What MiniZinc writes for `f != value`."""
    ends = -99.0, nextafter(value, -inf), nextafter(value, inf), 99.0
    return f"constraint float_dom(f,[{','.join(map(literal, ends))}]);"


HOLES = [4.5, 1.5, 0.1, 0.0, -7.25, 1 / 3, 0.1 + 0.2, 2**0.5]


def lookup_with_hole(value):
    return f"""var 1..3: k :: output_var; var float: f;
        constraint array_float_element(k,[{literal(value - 1e-9)},{literal(value)},50.0],f);
        {hole(value)} solve satisfy;"""


@pytest.mark.parametrize("value", [*HOLES, 1000.3 - 1000.1])
def test_a_hole_stays_open(value):
    assert sorted(solved(lookup_with_hole(value), all_solutions=True)[1]) == [(1,), (3,)]


@pytest.mark.parametrize("value", HOLES)
def test_the_checker_refuses_a_value_in_a_hole(value):
    model = read_model(lookup_with_hole(value).encode())
    count = Literals([]).value(float(literal(value))) / Fraction(*model.variables[1].unit)
    assert "float_dom" in model.float_fault([0, 2, int(count)])


def test_a_hole_holds_for_a_constant_and_on_a_grid():
    assert solved(f"float: f = 4.5; {hole(4.5)} solve satisfy;")[0] == "unsatisfiable"
    text = f"var 4.0..5.0: f :: output_var; {hole(4.5)} solve satisfy;"
    assert sorted(solved(text, float_step="0.5", all_solutions=True)[1]) == [(4,), (5,)]


@pytest.mark.parametrize(
    ("constraint", "allowed"),
    [
        ("float_le(fx,0.999999999999)", False),
        ("float_le(fx,0.9999999999999)", True),
        ("float_le(fx,0.9999970000001)", False),
        ("float_lin_eq([0.3333333333333333],[fx],0.3333333333333334)", True),
        ("float_lin_ne([0.3333333333333333],[fx],0.3333333333333333)", False),
        ("float_lin_lt([0.3333333333333333],[fx],0.3333333333333333)", False),
        ("float_lin_le_reif([0.3333333333333333],[fx],0.3333333333333333,false)", False),
        ("float_dom(fx,[0.0,0.9999999999999,1.0000000000001,3.0])", False),
    ],
)
def test_the_checkers_rule_for_rounded_numbers(constraint, allowed):
    model = read_model(f"{X}{DEFINED}constraint {constraint}; solve satisfy;".encode())
    assert (model.float_fault([0, 1, 1]) is None) == allowed


def test_what_is_left_of_a_cancelled_constant_is_zero():
    text = X + DEFINED + f"constraint float_lin_le([0.1],[fx],{0.3 - (0.1 + 0.2)}); solve satisfy;"
    assert solved(text, all_solutions=True) == ("complete", [(0,)])


def test_weights_without_a_useful_common_denominator_are_read_as_decimals():
    weights = ",".join(literal(1 / n) for n in range(1, 400))
    text = f"""var 1..399: i; var float: f :: output_var;
        constraint array_float_element(i,[{weights}],f); solve minimize f;"""
    assert solved(text)[1][-1] == (Fraction(literal(1 / 399)),)


def test_a_bound_that_was_rounded_inwards_loses_no_solution():
    text = f"""{X} var 0.0..4.242640687119284: f; {DEFINED}
        constraint float_times(fx,1.414213562373095,f); solve maximize x;"""
    assert solved(text)[1][-1] == (3,)


def test_cases_that_cover_an_integer_define_a_float():
    def model(values):
        text = "var 1..3: x; var float: f :: output_var;"
        for v in values:
            text += f"""var bool: is{v}; var bool: so{v}; constraint int_eq_reif(x,{v},is{v});
                constraint float_eq_reif(f,0.{v}5,so{v}); constraint bool_clause([so{v}],[is{v}]);"""
        return text + "solve maximize f;"

    assert solved(model([1, 2, 3]))[1][-1] == (Fraction("0.35"),)
    assert solved(model([1, 3]))[0] == "unbounded"


def test_a_product_defines_a_factor_unless_the_other_may_be_zero():
    text = f"""{X} var {{}}..3: n :: output_var; var float: fn; var float: mean :: output_var; {DEFINED}
        constraint int2float(n,fn); constraint float_times(mean,fn,fx); solve satisfy;"""
    expected = [(x, n, Fraction(x, n)) for x in range(4) for n in (1, 2, 3)]
    verdict, rows = solved(text.format(1), all_solutions=True)
    assert (verdict, sorted(rows)) == ("complete", expected)
    verdict, rows = solved(text.format(0), all_solutions=True)
    assert verdict == "open" and sorted(row[:2] for row in rows) == [(0, 0), *[row[:2] for row in expected]]


def test_the_checker_does_not_rely_on_the_scaled_constraints():
    model = read_model(f"{X}{DEFINED}constraint float_lin_le([0.1],[fx],0.2);\nsolve satisfy;".encode())
    model.constraints = []
    checker = Checker(model)
    assert checker.fault([0, 2, 2]) is None
    assert "float_lin_le" in checker.fault([0, 3, 3])
    assert "int2float" in checker.fault([0, 2, 1])


def test_floats_are_printed_from_text_and_json(write):
    text = f"""{X} var {{0.5,2.25}}: d; var 1e-7..1e-7: tiny :: output_var; var float: third;
        array [1..3] of var float: a :: output_array([1..3]) = [d,third,-4.0];
        {DEFINED} constraint float_div(fx,3.0,third); constraint float_lin_lt([1.0,1.0],[d,fx],3.5);
        constraint float_lt(1.0,d); solve maximize third;"""
    answer = "x = 1;\ntiny = 1e-07;\na = array1d(1..3, [2.25, 0.3333333333333333, -4.0]);\n"
    answer += "----------\n==========\n"
    assert linenc(write(text, "m.fzn")).stdout == answer
    document = {
        "variables": {
            "x": {"type": "int", "domain": [[0, 3]]},
            "fx": {"type": "float"},
            "d": {"type": "float", "domain": [[0.5, 0.5], [2.25, 2.25]]},
            "tiny": {"type": "float", "rhs": 1e-7},
            "third": {"type": "float", "domain": [[0, 1.5]], "defined": True},
        },
        "arrays": {"a": {"a": ["d", "third", -4.0]}},
        "constraints": [
            {"id": "int2float", "args": ["x", "fx"]},
            {"id": "float_div", "args": ["fx", 3.0, "third"]},
            {"id": "float_lin_lt", "args": [[1.0, 1.0], ["d", "fx"], 3.5]},
            {"id": "float_lt", "args": [1.0, "d"]},
        ],
        "output": ["x", "tiny", "a"],
        "solve": {"method": "maximize", "objective": "third"},
    }
    assert linenc(write(json.dumps(document), "m.fzn.json")).stdout == answer


@pytest.mark.parametrize(
    ("items", "phrases"),
    [
        (
            "var float: f; var float: g;\nconstraint float_exp(g,f);",
            ["m.fzn:3:", "float_exp on g, f", "not linear"],
        ),
        (
            "var float: f; var float: g;\nconstraint float_pow(g,2.0,f);",
            ["m.fzn:3:", "float_pow", "not linear"],
        ),
        ("var float: f;\nconstraint float_times(f,f,fx);", ["m.fzn:3:", "float_times on f", "--float-step"]),
        (
            "var float: f; var float: g;\nconstraint float_div(fx,g,f);",
            ["m.fzn:3:", "float_div", "not linear"],
        ),
        ("constraint float_le(fx,1e999);", ["m.fzn:2:", "infinite"]),
        ("var {0.5,1.0}: f; constraint float_lin_le([1e-200,1.0],[fx,f],1.0);", ["m.fzn:2:", "240 bits"]),
    ],
)
def test_what_cannot_be_exact_is_refused(items, phrases, write):
    assert_refused(linenc(write(f"{X}{items}\n{DEFINED}solve satisfy;\n", "m.fzn")), *phrases)


def test_a_model_without_floats_imports_nothing_for_them():
    from sys import executable

    from tests.support import call

    program = """import sys; from fzn_linenc.flatzinc.source import read_model
read_model(b"var 1..2: x; solve :: restart_geometric(1.5,2) satisfy;")
print([name for name in sys.modules if "decimal" in name or name == "fractions"])"""
    assert call(executable, "-c", program).stdout == "[]\n"


@pytest.mark.parametrize("seed", range(20))
def test_a_grid_gives_real_solutions_and_no_verdict(seed):
    random = Random(seed)
    weight, bound = Fraction(random.randint(1, 30), 10), Fraction(random.randint(-10, 40), 10)
    step = random.choice(["0.25", "0.1", "1/3", "2e0"])
    text = f"""{X} var float: total :: output_var :: is_defined_var; var 0.1..1.5: f :: output_var; {DEFINED}
        constraint float_lin_eq([{float(weight)},0.35,-1.0],[f,fx,total],0.0);
        constraint float_le(total,{float(bound)}); solve {"maximize total" if seed % 2 else "satisfy"};"""
    grid = [n * Fraction(step) for n in range(20) if 0.09 < n * Fraction(step) <= 1.5]
    points = [(x, weight * f + Fraction("0.35") * x, f) for x in range(4) for f in grid]
    expected = sorted(point for point in points if point[1] <= bound)
    verdict, rows = solved(text, float_step=step, all_solutions=True)
    assert verdict == "open" and not Run(text, float_step=step).bounds
    if seed % 2 and expected:
        assert rows[-1] in expected and rows[-1][1] == max(total for _, total, _ in expected)
    else:
        assert sorted(rows) == expected


def test_a_grid_without_solutions_is_not_a_refutation(write):
    path = write("var 0.1..0.4: f :: output_var; solve satisfy;", "m.fzn")
    done = linenc("--float-step", "0.5", path)
    assert done.stdout == "=====UNKNOWN=====\n" and "only a grid" in done.stderr
    assert_refused(linenc("--float-step", "0", path), "--float-step", "positive")


def test_a_step_costs_no_verdict_where_nothing_is_continuous(write):
    text = f"{X} var float: f; {DEFINED} constraint float_times(fx,0.35,f); solve maximize f;"
    output = linenc("-s", "--float-step", "0.5", write(text, "m.fzn")).stdout
    assert output.endswith("==========\n")
    assert statistics(output)["objective"] == statistics(output)["objectiveBound"] == "1.05"
