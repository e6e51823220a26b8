"""Small random mixed models, and their answers by enumeration and Fourier-Motzkin elimination in fractions.

Nothing here is shared with linenc. A row `(terms, bound, is_strict)` says that a sum of floats is at most
the bound. Once the integers have values, each constraint is a list of alternatives, each a list of rows.
"""

import math
from fractions import Fraction
from itertools import chain, product
from math import inf
from random import Random

_WEIGHTS = ["1.0", "-1.0", "1.0", "-1.0", "2.0", "-2.0", "0.5", "-1.5", "0.3", "-0.7", "3.0", "1.25"]
_LONG_WEIGHTS = ["0.123456789012", "-1.00000000007", "1234.5678", "-0.0001234567"]
_IRRATIONAL = "sqrt exp ln log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"
TRUE, FALSE = [[]], []


def _sum(terms, point, constant=0):
    """`terms` are weights with names or numbers. The names in `point` have values."""
    weights = {}
    for weight, item in terms:
        item = point.get(item, item)
        if isinstance(item, str):
            weights[item] = weights.get(item, 0) + Fraction(weight)
        else:
            constant -= Fraction(weight) * item
    return {name: weight for name, weight in weights.items() if weight}, Fraction(constant)


def compared(terms, relation, constant, point):
    weights, bound = _sum(terms, point, constant)
    negated = {name: -weight for name, weight in weights.items()}
    below, above = ((weights, bound), (negated, -bound))
    return {
        "le": [[(*below, False)]],
        "lt": [[(*below, True)]],
        "ge": [[(*above, False)]],
        "gt": [[(*above, True)]],
        "eq": [[(*below, False), (*above, False)]],
        "ne": [[(*below, True)], [(*above, True)]],
    }[relation]


def both(first, second):
    return [a + b for a in first for b in second]


def _tightest(rows):
    """None if one of them is a contradiction."""
    best = {}
    for terms, bound, is_strict in rows:
        if not terms:
            if bound < 0 or (is_strict and bound == 0):
                return None
            continue
        scale = abs(terms[min(terms)])
        key = tuple(sorted((name, weight / scale) for name, weight in terms.items()))
        best[key] = min(best.get(key, (inf, True)), (bound / scale, not is_strict))
    return [(dict(key), bound, not is_weak) for key, (bound, is_weak) in best.items()]


def infimum(rows, names):
    """Of the variable `cost`, or None if the rows have no solution."""
    names = set(names)
    while (rows := _tightest(rows)) is not None and names:
        names.remove(name := min(names, key=lambda x: (x == "cost", sum(x in row[0] for row in rows), x)))
        ups, downs = ([row for row in rows if sign * row[0].get(name, 0) > 0] for sign in (1, -1))
        least = max([-bound for _, bound, _ in downs], default=-inf)
        rows = [row for row in rows if name not in row[0]]
        for (a, p, is_strict), (b, q, is_also) in product(ups, downs):
            terms = {x: w for x in {*a, *b} if (w := a.get(x, 0) / a[name] - b.get(x, 0) / b[name])}
            rows.append((terms, p / a[name] - q / b[name], is_strict or is_also))
    return None if rows is None else least


class RandomMixed:
    def __init__(self, seed):
        self._random = random = Random(seed)
        self.integers, self.floats = {}, []  # the values of each integer or Boolean
        self._declarations, self._constraints, self._meanings = [], [], []
        self._is_differences = random.random() < 0.2
        self._weights = _WEIGHTS + _LONG_WEIGHTS * (random.random() < 0.15)
        self._wholes = [self._integer() for _ in range(random.choice((0, 1, 2, 2, 3)))]
        self._reals = [self._float() for _ in range(random.randint(1, 3))]
        self._flags = []
        shapes = [self._linear] * 5 + [self._reified] * 4
        shapes += [self._extremum, self._element, self._product, self._logic, self._different, self._gap]
        shapes += [self._irrational]
        for _ in range(random.randint(1, 5)):
            random.choice(shapes)()
        if self._flags and random.random() < 0.8:
            self._logic()
        self.sense = random.choice((0, 1, 1, -1, -1))
        self.objective = self._objective() if self.sense else None

    def flatzinc(self):
        goal = f"{'minimize' if self.sense > 0 else 'maximize'} {self.objective}" if self.sense else "satisfy"
        return "\n".join([*self._declarations, *self._constraints, f"solve {goal};\n"])

    def costs(self):
        """The infimum of the cost, for each assignment of the integers that has a solution."""
        found = {}
        for values in product(*self.integers.values()):
            point = dict(zip(self.integers, values))
            parts = [meaning(point) for meaning in self._meanings]
            parts.append(compared([(self.sense, self.objective or 0), (-1, "cost")], "eq", 0, point))
            answers = [infimum(list(chain(*rows)), [*self.floats, "cost"]) for rows in product(*parts)]
            if answers := [answer for answer in answers if answer is not None]:
                found[values] = min(answers)
        return found

    def admits(self, point):
        """Whether these exact values of all the variables are a solution."""
        return all(
            any(_tightest(rows) is not None for rows in meaning(point)) for meaning in self._meanings
        ) and all(point[name] in values for name, values in self.integers.items())

    def _post(self, text, meaning):
        self._constraints.append(f"constraint {text};")
        self._meanings.append(meaning)

    def _integer(self):
        name, lo = f"i{len(self.integers)}", self._random.randint(-1, 1)
        self.integers[name] = values = range(lo, lo + self._random.randint(2, 3))
        self._declarations += [f"var {lo}..{values[-1]}: {name} :: output_var;", f"var float: as_{name};"]
        self._constraints.append(f"constraint int2float({name},as_{name});")
        return name

    def _flag(self):
        name = f"b{len(self.integers)}"
        self.integers[name] = (0, 1)
        self._declarations.append(f"var bool: {name};")
        self._flags.append(name)
        return name

    def _float(self, bounded=0.8):
        random, name = self._random, f"f{len(self.floats)}"
        self.floats.append(name)
        if random.random() < bounded:
            lo, hi = (
                random.choice(("0.0", "0.0", "-2.5", "0.2")),
                random.choice(("1.0", "3.0", "4.75", "10.0")),
            )
            self._declarations.append(f"var {lo}..{hi}: {name} :: output_var;")
            self._meanings.append(lambda p: self._between(name, lo, hi, p))
        else:
            self._declarations.append(f"var float: {name} :: output_var;")
        return name

    def _between(self, name, lo, hi, point):
        return both(
            compared([(1, name)], "ge", Fraction(lo), point), compared([(1, name)], "le", Fraction(hi), point)
        )

    def _text(self, item):
        return f"as_{item}" if item in self.integers else item if isinstance(item, str) else str(float(item))

    def _terms(self):
        random = self._random
        reals = random.sample(self._reals, random.randint(1, min(len(self._reals), 3 - self._is_differences)))
        wholes = random.sample(self._wholes, random.randint(0, len(self._wholes)))
        weights = (
            ["1.0", "-1.0"][:: random.choice((1, -1))]
            if self._is_differences
            else random.choices(self._weights, k=3)
        )
        return [*zip(weights, reals), *[(random.choice(self._weights), x) for x in wholes]]

    def _comparison(self, relations):
        terms, relation = self._terms(), self._random.choice(relations)
        constant = Fraction(self._random.randint(-4, 12), self._random.choice((1, 2, 5)))
        return terms, relation, constant, f"{self._arrays(terms)},{float(constant)}"

    def _arrays(self, terms):
        return f"[{','.join(w for w, _ in terms)}],[{','.join(self._text(x) for _, x in terms)}]"

    def _linear(self):
        terms, relation, constant, args = self._comparison(["le"] * 6 + ["eq", "eq", "lt", "ne"])
        self._post(f"float_lin_{relation}({args})", lambda p: compared(terms, relation, constant, p))

    def _reified(self):
        if len(self._flags) > 2:
            return
        terms, relation, constant, args = self._comparison(["le", "le", "le", "eq", "lt", "ne"])
        flag, opposite = self._flag(), {"le": "gt", "lt": "ge", "eq": "ne", "ne": "eq"}[relation]
        self._post(
            f"float_lin_{relation}_reif({args},{flag})",
            lambda p: compared(terms, relation if p[flag] else opposite, constant, p),
        )

    def _logic(self):
        random = self._random
        if self._wholes and len(self._flags) < 3 and random.random() < 0.5:
            x, test = random.choice(self._wholes), self._flag()
            self._post(f"int_le_reif({x},0,{test})", lambda p: TRUE * ((p[x] <= 0) == p[test]))
        if 1 < len(self._flags) < 4 and random.random() < 0.4:
            inputs, (name, rule) = random.sample(self._flags, 2), random.choice((("or", any), ("and", all)))
            out = self._flag()
            self._post(
                f"array_bool_{name}([{','.join(inputs)}],{out})",
                lambda p: TRUE * (rule(p[b] for b in inputs) == p[out]),
            )
        if self._flags:
            members = random.sample(self._flags, random.randint(1, len(self._flags)))
            split = random.randint(len(members) // 2, len(members))
            true, false = members[:split], members[split:]
            self._post(
                f"bool_clause([{','.join(true)}],[{','.join(false)}])",
                lambda p: TRUE * (any(p[b] for b in true) or not all(p[b] for b in false)),
            )

    def _result(self):
        if len(self.floats) > 3:
            return self._random.choice(self._reals)
        self._reals.append(self._float(bounded=0.4))
        return self._reals[-1]

    def _items(self, count):
        return self._random.choices([*self._reals, *self._reals, *self._wholes, Fraction(3, 2)], k=count)

    def _extremum(self):
        name, (a, b) = self._random.choice(("min", "max", "abs")), self._items(2)
        result, side = self._result(), "le" if name == "min" else "ge"
        cases = [(1, a), (-1, a) if name == "abs" else (1, b)]

        def meaning(point):
            first, second = ([(1, result), (-sign, item)] for sign, item in cases)
            return [
                *both(compared(first, "eq", 0, point), compared(second, side, 0, point)),
                *both(compared(first, side, 0, point), compared(second, "eq", 0, point)),
            ]

        inputs = [a] if name == "abs" else [a, b]
        self._post(f"float_{name}({','.join(map(self._text, inputs))},{result})", meaning)

    def _element(self):
        if self._wholes:
            index, items, result = self._random.choice(self._wholes), self._items(2), self._result()
            self._post(
                f"array_var_float_element({index},[{','.join(map(self._text, items))}],{result})",
                lambda p: (
                    compared([(1, items[p[index] - 1]), (-1, result)], "eq", 0, p)
                    if 1 <= p[index] <= 2
                    else FALSE
                ),
            )

    def _product(self):
        if self._wholes:
            n, x, result = self._random.choice(self._wholes), self._random.choice(self._reals), self._result()
            if self._random.random() < 0.7:
                self._post(
                    f"float_times(as_{n},{x},{result})",
                    lambda p: compared([(p[n], x), (-1, result)], "eq", 0, p),
                )
            else:
                self._post(
                    f"float_div({x},as_{n},{result})",
                    lambda p: compared([(p[n], result), (-1, x)], "eq", 0, p) if p[n] else FALSE,
                )

    def _irrational(self):
        """Of an integer, and to the 16 digits of a constant. A root that is doubled gets a table too."""
        if not self._wholes or len(self.floats) > 2:
            return
        name, n = self._random.choice(_IRRATIONAL.split()), self._random.choice(self._wholes)
        result, double = self._float(bounded=0), self._float(bounded=0)

        def meaning(point):
            try:
                value = getattr(math, name.replace("ln", "log"))(point[n])
            except ValueError:
                return FALSE
            return compared([(1, result)], "eq", Fraction(f"{value:.16g}"), point)

        self._post(f"float_{name}(as_{n},{result})", meaning)
        terms = [("2.0", result), ("-1.0", double)]
        self._post(f"float_lin_eq({self._arrays(terms)},0.0)", lambda p: compared(terms, "eq", 0, p))
        self._reals.append(double)

    def _different(self):
        names = self._wholes
        if len(names) > 1:
            self._post(
                f"linenc_all_different([{','.join(names)}],{{}})",
                lambda p: TRUE * (len({p[x] for x in names}) == len(names)),
            )

    def _gap(self):
        x, ends = (
            self._random.choice(self._reals),
            self._random.choice((("-1.0", "0.5", "2.0", "4.0"), ("0.0", "0.0", "0.75", "9.0"))),
        )
        self._post(
            f"float_dom({x},[{','.join(ends)}])",
            lambda p: self._between(x, *ends[:2], p) + self._between(x, *ends[2:], p),
        )

    def _objective(self):
        random = self._random
        if random.random() < 0.3:
            return random.choice(self._reals + self._wholes)
        terms = [
            (random.choice(self._weights), x) for x in self._reals + self._wholes if random.random() < 0.8
        ]
        terms.append(("-1.0", name := self._float(bounded=0.15)))
        self._post(f"float_lin_eq({self._arrays(terms)},0.0)", lambda p: compared(terms, "eq", 0, p))
        return name
