"""Grows a model around a planted solution.

A tiny model is also solved by brute force as it grows. Its table of solutions says how many more
variables it can afford, so a tight constraint makes room for the next.
"""

from fractions import Fraction
from math import ceil, floor, inf

from tests.fuzzing.meanings import DEFINITIONS, RELATIONS, dot
from tests.fuzzing.models import Defined, Free, Interval, Required, Table

MOST_ROWS = 260
LONGEST_LITERAL = 1 << 126

_SMALL = (-7, -3, -2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 5, 12)
_HUGE = (10**3, 10**6, 1 << 31, 10**12, 1 << 63, 10**20)


def span(lo, hi):
    return range(lo, hi + 1)


def _reach(domain):
    if domain is None:
        return inf
    return max(map(abs, (domain.start, domain.stop - 1) if type(domain) is range else domain))


class Builder:
    def __init__(self, random, is_tiny):
        self.random = random
        self.table = Table() if is_tiny else None
        self.steps = []
        self.planted = {}
        self.integers, self.flags, self.floats = [], [], []
        self.costs = []  # variables that a modeller would minimise
        self._bounds, self._reach = {}, {}
        # Each model has its own habits, as a fault often needs one rare feature several times.
        self.wide = random.choice((0, 0, 0, 0, 0, 0.15, 0.3))
        self.huge = random.choice((0, 0, 0, 0, 0, 0, 0, 0.3))
        self.constants = random.choice((0.02, 0.1, 0.1, 0.3))
        self.holes = random.choice((0, 0.2, 0.5))
        self.slips = random.choice((0, 0, 0, 0, 0.1, 0.3, 0.7)) if is_tiny else 0
        self.veils = random.choice((0, 0, 0, 0.2))
        self.derives = random.choice((0, 0, 0.1, 0.3))
        self.loose = random.choice((0, 0, 0, 0.1, 0.4))

    def chance(self, probability):
        return self.random.random() < probability

    def between(self, lo, hi):
        return lo + int(self.random.random() * (hi - lo + 1))

    def pick(self, *choices):
        return choices[int(self.random.random() * len(choices))]

    def count(self, least, tiny, medium):
        """How many items a constraint gets."""
        return self.between(least, tiny if self.table else medium)

    def shuffled(self, items):
        return self.random.sample(list(items), len(items))

    def value(self, arg):
        if type(arg) is list:
            return list(map(self.value, arg))
        return self.planted[arg] if type(arg) is str else arg

    def bounds(self, operand):
        """Those of a variable that has none are a guess."""
        return self._bounds[operand] if type(operand) is str else (operand, operand)

    def width(self, operand):
        lo, hi = self.bounds(operand)
        return hi - lo

    def constant(self):
        small = self.pick(*_SMALL)
        return small * self.pick(*_HUGE) + self.pick(*_SMALL) if self.chance(self.huge) else small

    def near(self, value):
        return value + self.pick(-3, -2, -1, -1, 0, 0, 1, 1, 2, 3)

    def some_values(self, centre):
        if self.chance(0.4):
            return span(centre - self.between(-1, 3), centre + self.between(-1, 3))
        return frozenset([self.near(centre) for _ in range(self.between(0, 4))])

    def affords(self, size):
        return not self.table or self.table.size * size <= MOST_ROWS

    def free(self, values, planted, letter="i"):
        """A new variable. A tiny model that is short of room gives it fewer values, or only the planted."""
        if letter == "b":
            values = span(0, 1)
            if not self.affords(2):
                return self.pick(*[b for b in self.flags if self.planted[b] == planted], bool(planted))
        elif not self.affords(len(values)) or (len(values) > 2 and self.chance(self.holes)):
            room = MOST_ROWS // max(self.table.size, 1) - 1 if self.table else len(values)
            others = self.random.sample(list(values), max(0, min(room, len(values) - 1)))
            values = frozenset([planted, *others])
        domain = values
        if letter == "i" and self.chance(self.wide / 2):
            reach = self.pick(0, 5000, 10**7, 10**12)
            domain = span(min(values) - self.pick(0, reach), max(values) + reach) if reach else None
        return self._add(Free(self._name(letter), values, domain, planted), min(values), max(values))

    def new_integer(self):
        if self.chance(self.wide):
            return self.new_wide()
        lo = self.between(-4, 2) + (self.constant() if self.chance(0.2) else 0)
        hi = lo + self.count(0 if self.chance(0.1) else 1, 6, self.pick(4, 9, 9, 40))
        return self.free(span(lo, hi), self.between(lo, hi))

    def new_wide(self):
        hi = self.pick(300, 5000, 5000, 10**5, 3 * 10**7, 10**12, 1 << 64)
        lo = self.pick(0, 0, 1, -hi)
        planted = self.pick(self.random.randint(lo, hi), self.between(1, 100), hi)
        domain = None if self.chance(0.15) else span(lo, hi)
        values = domain
        if self.table:
            others = [lo, lo + 1, self.random.randint(lo, hi)]
            values = frozenset([planted, *others[: MOST_ROWS // max(self.table.size, 1) - 1]])
        return self._add(Free(self._name("i"), values, domain, planted), lo, hi)

    def new_flag(self):
        return self.free(None, self.between(0, 1), "b")

    def integer(self):
        if self.chance(self.constants):
            return self.constant()
        if len(self.integers) < 2 or (self.chance(0.2) and self.affords(3)):
            return self.new_integer()
        return self._old(self.integers)

    def narrow_integer(self, most=40):
        """An operand that is declared to stay within about `most` of zero."""
        fitting = [x for x in self.integers if self._reach[x] <= most]
        return self._old(fitting) if fitting and not self.chance(self.constants) else self.between(-2, 4)

    def flag(self):
        if self.chance(self.constants):
            return self.chance(0.5)
        if len(self.flags) < 2 or (self.chance(0.2) and self.affords(2)):
            return self.new_flag()
        return self._old(self.flags)

    def _old(self, names):
        return self.pick(*names[-4:]) if self.chance(0.4) else self.pick(*names)

    def holding(self, value, values=None):
        """An operand with this planted value, which would like to range over `values`."""
        if self.chance(self.slips / 3):
            value = self.near(value)
        if self.chance(self.constants):
            return value
        if 0 <= value < 20 and self.chance(self.veils):
            return self.veiled(value)
        if abs(value) < 20 and self.chance(self.derives):
            return self.derived(value, values if values and value in values else span(value, value + 2))
        twins = [x for x in self.integers if self.planted[x] == value]
        if twins and self.chance(0.2 if self.affords(2) else 0.6):
            return self.pick(*twins)
        if self.integers and self.chance(0.08 if self.affords(2) else 0.7):
            base, scale = self._old(self.integers), self.pick(1, 1, -1, 2)
            if abs(self.planted[base]) < LONGEST_LITERAL >> 2:
                return self.total([scale], [base], value - scale * self.planted[base])
        if values is None or value not in values or self.chance(0.1):
            values = span(value - self.between(0, 3), value + self.between(0, 3))
        return self.free(values, value)

    def veiled(self, value):
        """A variable with only this value, which propagation on bounds cannot tell."""
        divisor = value + 2
        return self.define("int_mod", self.free(frozenset([value, value + 2 * divisor]), value), divisor)

    def derived(self, value, values):
        """The result of a function that is declared with fewer values than the function has."""
        modulus = abs(value) + self.between(2, 3)
        function, planted, *rest = self.pick(
            *[("int_mod", value, modulus)] * 2,
            ("int_mod", value, -modulus),
            ("int_div", 2 * value, 2),
            ("int_min", value, value + 1),
            ("int_times", -value, -1),
            ("array_int_element", 2, [self.near(value) - 2, value, self.near(value)]),
        )
        source = self.free(span(min(planted, 0) - self.between(1, 2), planted + self.between(0, 2)), planted)
        return self.define(function, source, *rest, declared=values)

    def total(self, weights, operands, constant=0):
        return self.define("sum", weights, operands, constant, 1)

    def define(self, function, *args, declared=None):
        """The result as a new variable, or None if the planted solution leaves it undefined."""
        args, meaning = list(args), DEFINITIONS[function]
        planted = meaning.compute(*self.value(args))
        if planted is None:
            return None
        results = self.table.results(function, args) if self.table else None
        if meaning.result == "b":
            lo, hi, domain = 0, 1, span(0, 1)
        elif meaning.result == "f":
            lo, hi = floor(planted) - self.between(0, 30), ceil(planted) + self.between(0, 30)
            domain = Interval(Fraction(lo), Fraction(hi)) if self.chance(0.3) and abs(lo) < 10**6 else None
        else:
            lo, hi = self._hull(function, args, planted)
            domain = self._domain(lo, hi, planted, results)
            if declared:
                lo, hi, domain = min(declared), max(declared), declared
        name = self._name(meaning.result)
        self.planted[name] = int(planted) if type(planted) is bool else planted
        return self._add(Defined(name, function, args, domain), lo, hi, results)

    def _hull(self, function, args, planted):
        """About the bounds that MiniZinc would declare."""
        if function in ("sum", "bool_sum"):
            weights, operands, constant, scale = (*args, 0, 1)[:4]
            ends = [sorted(self.bounds(x), reverse=w < 0) for w, x in zip(weights, operands)]
            corners = [(dot(weights, [end[side] for end in ends]) + constant) // scale for side in (0, 1)]
        elif function == "int_mod":
            (lo, hi), most = self.bounds(args[0]), max(map(abs, self.bounds(args[1]))) - 1
            corners = [max(min(lo, 0), -most), min(max(hi, 0), most)]
        elif function == "count":
            corners = [0, len(args[0])]
        elif type(args[-1]) is list:
            corners = [end for item in args[-1] for end in self.bounds(item)]
        else:
            points = [[*self.bounds(x), *[v for v in (-1, 0, 1) if v in span(*self.bounds(x))]] for x in args]
            compute = DEFINITIONS[function].compute
            corners = (
                [compute(a, b) for a in points[0] for b in points[1]] if args[1:] else map(compute, *points)
            )
        corners = [planted, *[corner for corner in corners if corner is not None]]
        return int(min(corners)), int(max(corners))

    def _domain(self, lo, hi, planted, results):
        if max(-lo, hi) >= LONGEST_LITERAL or self.chance(self.loose):
            return None
        if self.chance(self.holes / 2):
            if results and self.chance(0.5):
                return frozenset([planted, *[v for v in results if v is not None and lo <= v <= hi]])
            if hi - lo < 60:
                return frozenset(span(lo, hi)) - {self.pick(self.between(lo, hi), hi - 1)} | {planted}
        if self.chance(0.12):
            return self.pick(
                span(self.random.randint(lo, planted), hi), span(lo, self.random.randint(planted, hi))
            )
        return span(lo - self.pick(0, 0, 0, 0, 2), hi + self.pick(0, 0, 0, 0, 0, 3))

    def require(self, predicate, *args):
        """Add the constraint if the planted solution meets it, or by a slip. Say whether it was added."""
        if not RELATIONS[predicate](*self.value(list(args))) and not self.chance(self.slips):
            return False
        self.steps.append(Required(predicate, list(args)))
        if self.table:
            self.table.apply(self.steps[-1])
        return True

    def either(self, *flags):
        """A clause over the flags, with the signs that it takes to keep the planted solution."""
        signs = [self.chance(0.75) for _ in flags]
        if not any(self.value(flag) == sign for flag, sign in zip(flags, signs)):
            signs[0] = not signs[0]
        sides = [[flag for flag, sign in zip(flags, signs) if sign == side] for side in (True, False)]
        self.require("bool_clause", *sides)

    def _name(self, letter):
        return f"{letter}{len(self._bounds)}"

    def _add(self, step, lo, hi, results=None):
        if type(step) is Free:
            self.planted[step.name] = step.planted
        self.steps.append(step)
        self._bounds[step.name] = lo, hi
        if step.name[0] == "b":
            self.flags.append(step.name)
        elif step.name[0] == "f":
            self.floats.append(step.name)
        elif max(-lo, hi) < 1 << 70:  # or constants near its value would soon be too long to write
            self.integers.append(step.name)
            self._reach[step.name] = _reach(step.domain)
        if self.table:
            self.table.apply(step, results)
        return step.name
