"""What each pass achieves. test_random_models.py checks that none changes the answers."""

import operator
from itertools import product
from random import Random

import pytest

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.source import read_model
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.problem import kinds
from tests.support import Run

XYZ = "var 0..9: x :: output_var; var 0..9: y :: output_var; var 0..9: z :: output_var;"
FLAGS = "".join(f"var 0..1: f{i} :: output_var;" for i in range(6))


def presolved(text):
    return presolve(read_model(text.encode()), Request()).problem


def of_kind(problem, kind):
    return [c for c in (*problem.definitions, *problem.constraints) if isinstance(c, kind)]


def test_propagation_infers_missing_domains():
    problem = presolved(
        f"{XYZ} var int: p; var int: q; constraint int_plus(p,1,q);"
        "constraint int_times(x,y,p); solve satisfy;"
    )
    assert problem.domains[4:6] == (Domain.span(0, 81), Domain.span(1, 82))


def test_entailed_and_repeated_constraints_go():
    calls = ["int_lin_le([1,1],[x,y],18)", "int_lin_le([2,2],[x,z],13)", "int_lin_le([1,1],[z,x],8)"]
    [left] = presolved(f"{XYZ} {''.join(f'constraint {call};' for call in calls)} solve satisfy;").constraints
    assert (left.terms, left.bound) == ({1: 1, 3: 1}, 6)


def test_big_coefficients_shrink():
    [left] = presolved(
        f"{XYZ} var 0..1: b; constraint int_lin_le([1,-1,1000],[x,y,b],1002); solve satisfy;"
    ).constraints
    assert (left.terms[4], left.bound) == (7, 9)


def test_the_objective_is_inlined_through_named_sums():
    problem = presolved(
        f"{XYZ} var 0..18: s; var 0..45: cost; constraint int_lin_eq([1,1,-1],[x,y,s],0);"
        "constraint int_lin_eq([2,1,-1],[s,z,cost],0); solve maximize cost;"
    )
    assert problem.objective.terms == {1: -2, 2: -2, 3: -1}
    assert [function.needs for function in problem.definitions] == [0, 0]


def test_a_spread_adds_nothing_negative_to_the_bound():
    problem = presolved(
        f"{XYZ} var 0..9: hi; var 0..9: lo; var -99..99: cost; constraint array_int_maximum(hi,[x,y]);"
        "constraint array_int_minimum(lo,[x,y]); constraint int_lin_eq([5,-5,1,-1],[hi,lo,z,cost],-2);"
        "solve minimize cost;"
    )
    assert problem.span(problem.objective.terms, problem.objective.constant) == (2, 56)


def test_only_the_needed_direction_is_kept():
    text = f"{XYZ} var bool: p; var bool: q; constraint int_le_reif(x,y,p);"
    text += "constraint int_le_reif(y,z,q); constraint bool_clause([p],[q]); solve satisfy;"
    assert {f.result: f.needs for f in presolved(text).definitions} == {4: kinds.CEILING, 5: kinds.FLOOR}


def test_exclusive_booleans_become_one_term():
    text = f"{FLAGS} constraint int_lin_le([1,1,1,1],[f0,f1,f2,f3],1);"
    text += "constraint int_lin_le([3,5,6,7,2,2],[f0,f1,f2,f3,f4,f5],8); solve satisfy;"
    [choice] = of_kind(presolved(text), kinds.Choice)
    assert choice.weights == {1: 3, 2: 5, 3: 6, 4: 7}
    assert len(Run(text, all_solutions=True).rows) == 15


def test_functions_of_one_variable_become_one_term():
    text = f"{XYZ} var bool: p; var 0..1: i; var int: c; constraint int_eq_reif(x,2,p);"
    text += "constraint bool2int(p,i); constraint array_int_element(x,[4,1,9],c);"
    text += "constraint int_lin_le([5,1,1,1],[i,c,y,z],12); solve satisfy;"
    assert {1: 4, 2: 6, 3: 9} in [lookup.table for lookup in of_kind(presolved(text), kinds.Lookup)]
    assert len(Run(text, all_solutions=True).rows) == 45 + 28 + 10


def test_a_two_dimensional_index_becomes_a_table():
    text = "var 0..1: i; var 1..3: j; var 1..6: k; var 0..9: v :: output_var;"
    text += "constraint int_lin_eq([3,1,-1],[i,j,k],0);"
    [table] = of_kind(
        presolved(f"{text} constraint array_int_element(k,[5,2,7,1,0,3],v); solve satisfy;"), kinds.Table
    )
    assert (5, 1, 2) in table.rows


def test_an_overloaded_machine_is_seen_without_search():
    starts = "".join(f"var 0..1899: s{i};" for i in range(20))
    assert (
        presolved(
            f"{starts} constraint linenc_disjunctive([{','.join(f's{i}' for i in range(20))}],"
            f"{[100] * 20},true); solve satisfy;"
        )
        is None
    )


@pytest.mark.parametrize(
    ("declaration", "constraint", "most"),
    [
        ("0..1000000000", "int_le_reif(x,5,b); constraint int_le_reif(y,70,b)", 10),  # sparse thresholds
        ("0..1000000000", "int_lt(x,y)", 150),  # bits
        ("1..6", "linenc_all_different([x,y],{})", 20),  # equality literals
        ("0..99", "int_lin_eq([1,-1],[x,y],3)", 3),  # a view, of a variable that nothing constrains
    ],
)
def test_the_representation_follows_the_use(declaration, constraint, most):
    text = f"var {declaration}: x; var {declaration}: y; var bool: b; constraint {constraint}; solve satisfy;"
    assert Run(text, statistics=True).statistics["satVariables"] <= most


def test_a_tested_distance_needs_no_difference():
    problem = presolved(
        f"{XYZ} var -9..9: d; var 0..9: r; var bool: near; constraint int_lin_eq([1,-1,-1],[x,y,d],0);"
        "constraint int_abs(d,r); constraint int_le_reif(r,2,near); constraint int_le_reif(z,3,near);"
        "solve satisfy;"
    )
    assert [function.needs for function in of_kind(problem, kinds.Sum | kinds.Extremum)] == [0, 0, 0]


@pytest.mark.parametrize("shown", ["", ":: output_var"])
def test_distances_keep_every_solution(shown):
    relations = {"le": operator.le, "lt": operator.lt, "eq": operator.eq, "ne": operator.ne}
    for seed in range(300):
        random = Random(seed)
        a, b, shift = random.choice((1, 1, 2)), random.choice((-1, -1, 1, -3)), random.randint(-2, 2)
        lo, hi = random.randint(-20, 2), random.randint(2, 20)
        nearest, gap = random.choices(range(-1, 5), k=2)
        distances = set(range(nearest, nearest + random.choice((1, 4, 30, 30)))) - {gap} or {nearest}
        name, k, is_reversed = random.choice(list(relations)), random.randint(-1, 6), random.random() < 0.5
        text = (
            "var -2..3: x :: output_var; var {0,1,2,5}: y :: output_var; var bool: test :: output_var;"
            f"var {lo}..{hi}: d {shown}; var {distances}: r {shown};"
            f"constraint int_lin_eq([{a},{b},-1],[x,y,d],{-shift}); constraint int_abs(d,r);"
            f"constraint int_{name}_reif({f'{k},r' if is_reversed else f'r,{k}'},test); solve satisfy;"
        )
        expected = [
            (x, y, relations[name](*(abs(d), k)[:: -1 if is_reversed else 1]), d, abs(d))[: 5 if shown else 3]
            for x, y in product(range(-2, 4), (0, 1, 2, 5))
            if lo <= (d := a * x + b * y + shift) <= hi and abs(d) in distances
        ]
        assert sorted(Run(text, all_solutions=True).rows) == expected, text


def test_implied_precedences_go_but_a_cycle_stays():
    calls = "".join(
        f"constraint int_lin_le([1,-1],[{pair}],{gap});"
        for pair, gap in [("x,y", -1), ("y,z", -2), ("x,z", -3)]
    )
    assert len(presolved(f"{XYZ} {calls} solve satisfy;").constraints) == 2
    equal = "".join(f"constraint int_le({a},{b});" for a in "xyz" for b in "xyz" if a != b)
    assert len(Run(f"{XYZ} {equal} solve satisfy;", all_solutions=True).rows) == 10
