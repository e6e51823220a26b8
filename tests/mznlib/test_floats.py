"""Floats through MiniZinc: linenc_floats.mzn, redefinitions-2.1.mzn and fzn_if_then_else_float.mzn."""

from fractions import Fraction

import pytest

from tests.flatzinc.random_decimals import RandomDecimals
from tests.support import minizinc, solution_texts


def rows(done):
    assert done.returncode == 0, done.stderr
    assert done.stdout.endswith(("==========\n", "=====UNSATISFIABLE=====\n"))
    return sorted(tuple(map(float, text.split())) for text in solution_texts(done.stdout))


def assert_close(found, expected):
    assert len(found) == len(expected)
    for row, exact in zip(found, sorted(expected)):
        assert row == pytest.approx(tuple(map(float, exact)), rel=1e-12, abs=1e-12)


@pytest.mark.parametrize("seed", range(6))
def test_random_expressions(seed, write):
    model = RandomDecimals(seed)
    assert_close(rows(minizinc("-a", write(model.minizinc(), "m.mzn"))), model.solutions())


@pytest.mark.parametrize("bound", ["0.3", "0.1 + 0.2", "1000.5 - 1000.2", "0.9 / 3"])
def test_tenths_add_up(bound, write):
    text = f"""var 0..2: x; var 0..2: y; constraint 0.1 * x + 0.2 * y = {bound}; output ["\\(x) \\(y)\\n"];"""
    assert rows(minizinc("-a", write(text, "m.mzn"))) == [(1, 1)]


def test_sets_of_floats_and_choices_among_constants(write):
    text = """
        var {0.5, 1.25, 4.0}: size; var 0..3: n;
        var float: rate = if n > 2 then 0.1 elseif n > 0 then 0.35 else 1 / 3 endif;
        constraint size in {0.5, 4.0} \\/ (if n = 1 then 0.5 else 1.5 endif) < size;
        output ["\\(size) \\(n) \\(rate * size)\\n"];"""
    rates = [Fraction(1, 3), Fraction(35, 100), Fraction(35, 100), Fraction(1, 10)]
    expected = [(s, n, rates[n] * s) for s in (0.5, 1.25, 4) for n in range(4) if s != 1.25 or n == 1]
    assert_close(rows(minizinc("-a", write(text, "m.mzn"))), expected)


@pytest.mark.parametrize(
    ("constraint", "expected"),
    [
        ("price[k] != 1.5", [2, 3]),
        ("not (price[k] = 7.1)", [1, 2]),
        ("price[k - 1] != 1.5 \\/ k = 1", [1, 3]),
        ("[| 1.5, 2.0 | 3.0, 4.0 | 5.0, 6.0 |][k, 1 + k mod 2] != 6.0", [1, 2]),
        ("max(price[k], price[4 - k]) != 7.1", [2]),
        ("k + 0.5 != 1.5", [2, 3]),
        ("price[k] + 0.1 <= 1.6", [1]),
        ("k * price[k] != 1.5", [2, 3]),
    ],
)
def test_a_comparison_with_the_least_or_greatest_value(constraint, expected, write):
    text = f"""array [1..3] of float: price = [1.5, 4.5, 7.1]; var 1..3: k;
        constraint {constraint}; output ["\\(k)\\n"];"""
    assert rows(minizinc("-a", write(text, "m.mzn"))) == [(k,) for k in expected]


def test_a_lookup_among_equal_values_survives_two_passes(write):
    text = 'var 0..2: n; var 0..3: k; constraint [0.5, 0.5][k] + 1.5 <= n; output ["\\(n) \\(k)\\n"];'
    assert rows(minizinc("-a", "-O2", write(text, "m.mzn"))) == [(2, 1), (2, 2)]


def test_a_float_that_nothing_uses_keeps_its_domain(write):
    text = 'var 1..6: n; var -2.1..1.0: f = n / -2.0; output ["\\(n)\\n"];'
    assert rows(minizinc("-a", write(text, "m.mzn"))) == [(1,), (2,), (3,), (4,)]


def test_a_product_of_continuous_variables_is_refused_by_the_modellers_name(write):
    text = "array [1..2] of var 0.0..1.0: flow; var float: total = flow[1] * flow[2]; solve maximize total;"
    done = minizinc(write(text, "m.mzn"))
    assert done.returncode and "of flow" in done.stderr and "--float-step" in done.stderr
    assert "float_times" in done.stderr and "X_INTRODUCED" not in done.stderr
