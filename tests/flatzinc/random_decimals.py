"""Random expressions with decimals. Each knows its exact value, its FlatZinc and its MiniZinc."""

import operator
from collections.abc import Callable
from fractions import Fraction
from itertools import product
from random import Random
from typing import NamedTuple

WEIGHTS = [Fraction(n, 100) for n in (10, 20, 30, -70, 35, 150, -225, 300, 1250)]
WEIGHTS += [Fraction(1, 3), Fraction(-2, 7), Fraction(1, 1000)]
DOMAINS = {"x": range(-2, 3), "y": range(4), "k": range(1, 4)}
RELATIONS = {
    "eq": ("=", operator.eq),
    "ne": ("!=", operator.ne),
    "le": ("<=", operator.le),
    "lt": ("<", operator.lt),
}


class Expression(NamedTuple):
    value: Callable  # of a dict of x, y and k
    name: str  # in FlatZinc
    source: str  # in MiniZinc


def literal(number):
    """As MiniZinc prints it."""
    text = f"{float(number):.16g}"
    return text if "." in text or "e" in text else text + ".0"


def constant(number):
    return Expression(lambda _: number, literal(number), f"({number.numerator}.0/{number.denominator}.0)")


class RandomDecimals:
    def __init__(self, seed):
        self.random = Random(seed)
        self.declarations = [f"var {d[0]}..{d[-1]}: {name} :: output_var;" for name, d in DOMAINS.items()]
        self.constraints = []
        self.result = self.expression(self.random.randint(1, 3))
        self.test = self.comparison(2)

    def solutions(self):
        """Each as (x, y, k, the result)."""
        points = [dict(zip(DOMAINS, values)) for values in product(*DOMAINS.values())]
        return [(*point.values(), self.result.value(point)) for point in points if self.test.value(point)]

    def flatzinc(self, goal):
        constraints = [
            *self.constraints,
            f"bool_clause([{self.test.name}],[])",
            f"float_eq(f,{self.result.name})",
        ]
        Random(len(constraints)).shuffle(constraints)
        items = [
            *self.declarations,
            "var float: f :: output_var;",
            *[f"constraint {c};" for c in constraints],
        ]
        return "\n".join([*items, f"solve {goal};\n"])

    def minizinc(self):
        items = [f"var {d[0]}..{d[-1]}: {name};" for name, d in DOMAINS.items()]
        items += [f"var float: f = {self.result.source};", f"constraint {self.test.source};"]
        return "\n".join([*items, 'output ["\\(x) \\(y) \\(k) \\(f)\\n"];\n'])

    def new(self, kind, *constraints):
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"var {kind}: {name};")
        self.constraints += [constraint.replace("@", name) for constraint in constraints]
        return name

    def integer(self, name):
        return Expression(
            lambda p: Fraction(p[name]), self.new("float", f"int2float({name},@)"), f"int2float({name})"
        )

    def weight(self):
        return constant(self.random.choice(WEIGHTS))

    def comparison(self, depth):
        a, b, relation = (
            self.expression(depth),
            self.expression(depth - 1),
            self.random.choice(list(RELATIONS)),
        )
        sign, holds = RELATIONS[relation]
        forms = (
            f"float_{relation}_reif({a.name},{b.name},@)",
            f"float_lin_{relation}_reif([1.0,-1.0],[{a.name},{b.name}],-0.0,@)",
        )
        name = self.new("bool", self.random.choice(forms))
        return Expression(lambda p: holds(a.value(p), b.value(p)), name, f"({a.source} {sign} {b.source})")

    def expression(self, depth):
        if depth <= 0:
            return self.weight() if self.random.random() < 0.2 else self.integer(self.random.choice("xyk"))
        a, b, c = self.expression(depth - 1), self.expression(self.random.randrange(depth)), self.weight()
        d, e = self.weight(), self.weight()
        kinds = {
            "sum": (
                lambda A, B, C, D, E, _: C * A + D * B + E,
                ["float_lin_eq([{c},{d},-1.0,1.0],[{a},{b},@,{e}],0.0)"],
                "{c} * {a} + {d} * {b} + {e}",
            ),
            "plus": (lambda A, B, *_: A + B, ["float_plus({a},{b},@)"], "{a} + {b}"),
            "times": (lambda A, B, *_: A * B, ["float_times({a},{b},@)"], "{a} * {b}"),
            "scaled": (lambda A, B, C, *_: A * C, ["float_times({a},{c},@)"], "{a} * {c}"),
            "divided": (lambda A, B, C, *_: A / C, ["float_div({a},{c},@)"], "{a} / {c}"),
            "ratio": (lambda A, *rest: A / rest[-1]["k"], ["float_div({a},{k},@)"], "{a} / {k}"),
            "square": (lambda A, *_: A * A, ["float_pow({a},2.0,@)"], "pow({a}, 2.0)"),
            "abs": (lambda A, *_: abs(A), ["float_abs({a},@)"], "abs({a})"),
            "min": (lambda A, B, *_: min(A, B), ["float_min({a},{b},@)"], "min({a}, {b})"),
            "max": (lambda A, B, *_: max(A, B), ["float_max({a},{b},@)"], "max({a}, {b})"),
            "maximum": (
                lambda A, B, C, *_: max(A, B, C),
                ["array_float_maximum(@,[{a},{b},{c}])"],
                "max([{a}, {b}, {c}])",
            ),
            "lookup": (
                lambda A, B, C, D, E, p: [C, D, E][p["k"] - 1],
                ["array_float_element(k,[{c},{d},{e}],@)"],
                "[{c}, {d}, {e}][k]",
            ),
            "choice": (
                lambda A, B, C, D, E, p: [A, B, C][p["k"] - 1],
                ["array_var_float_element(k,[{a},{b},{c}],@)"],
                "[{a}, {b}, {c}][k]",
            ),
            "branch": (
                lambda A, B, C, D, E, p: A if test.value(p) else B,
                [
                    *("float_eq_reif(@,{a},@a)", "bool_clause([@a],[{test}])"),
                    *("float_eq_reif({b},@,@b)", "array_bool_or([@b,{test}],true)"),
                ],
                "if {test} then {a} else {b} endif",
            ),
        }
        kind = self.random.choice(list(kinds))
        value, constraints, source = kinds[kind]
        k = self.integer("k") if kind == "ratio" else None
        test = self.comparison(0) if kind == "branch" else None
        parts = {name: part for name, part in zip([*"abcdek", "test"], [a, b, c, d, e, k, test]) if part}
        name = self.new(
            "float", *[text.format(**{n: p.name for n, p in parts.items()}) for text in constraints]
        )
        if test:
            self.declarations += [f"var bool: {name}a;", f"var bool: {name}b;"]
        source = source.format(**{n: p.source for n, p in parts.items()})
        return Expression(
            lambda p: value(*[part.value(p) for part in (a, b, c, d, e)], p), name, f"({source})"
        )
