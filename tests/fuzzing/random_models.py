"""Plain random FlatZinc over the builtins, with its solutions, for tests that vary one thing at a time."""

from itertools import product
from random import Random

from tests.fuzzing.meanings import BUILTINS, GLOBALS, dot
from tests.fuzzing.models import written

__all__ = ["BUILTINS", "LINEAR", "LayeredModel", "RandomModel", "dot"]

LINEAR = [name for name in BUILTINS if "_lin_" in name]
_EXTRA = {"linenc_all_different": ("Is", GLOBALS["linenc_all_different"])}


class RandomModel:
    """Most constraints hold in one planted assignment, so that most models have solutions."""

    def __init__(self, seed, names=None, optimise=False, most_constraints=4):
        self.random = random = Random(seed)
        self.domains = {f"x{i}": self._values() for i in range(random.randint(2, 4))}
        self.domains |= {f"b{i}": [0, 1] for i in range(random.randint(1, 3))}
        planted = {name: random.choice(values) for name, values in self.domains.items()}
        self.constraints = []
        for _ in range(random.randint(1, most_constraints)):
            name = random.choice(names or [*BUILTINS, *LINEAR, *_EXTRA])
            for _ in range(random.choice((1, 30, 30, 30))):
                constraint = name, self._arguments(name)
                if self._holds(constraint, planted):
                    break
            self.constraints.append(constraint)
        self.shown = [name for name in self.domains if random.random() < 0.7]
        self.sense = random.choice((1, -1)) if optimise else 0
        self.search = ""
        self.weights = {name: random.choice((0, 1, 1, -1, 2, -3, 7, 20)) for name in self.domains}
        self.cost_range = random.choice((None, None, (-1000, 1000), (-4, 30), (-30, 3)))

    def _values(self):
        random = self.random
        lo = random.randint(-4, 2)
        if random.random() < 0.3:
            return sorted(random.sample(range(lo, lo + 12), random.randint(1, 5)))
        return list(range(lo, lo + random.randint(1, 7)))

    def _arguments(self, name):
        letters, _ = (BUILTINS | _EXTRA)[name]
        length = self.random.randint(0 if "mum" not in name and self.random.random() < 0.2 else 1, 5)
        return [self._argument(letter, length if name != "bool_clause" else None) for letter in letters]

    def _argument(self, letter, length=None):
        random = self.random
        if letter.isupper():
            return [
                self._argument(letter.lower())
                for _ in range(random.randint(0, 2) if length is None else length)
            ]
        if letter == "s":
            return set(random.sample(range(-4, 6), random.randint(0, 6)))
        if letter in "ib" and random.random() < 0.88:
            return random.choice([name for name in self.domains if name[0] == {"i": "x", "b": "b"}[letter]])
        return (
            random.random() < 0.5
            if letter in "bt"
            else random.choice((-7, -3, -2, -1, -1, 0, 1, 1, 1, 2, 2, 3, 5, 12))
        )

    def _holds(self, constraint, assignment):
        def value(arg):
            return (
                [*map(value, arg)]
                if isinstance(arg, list)
                else assignment[arg]
                if isinstance(arg, str)
                else arg
            )

        name, args = constraint
        return (BUILTINS | _EXTRA)[name][1](*map(value, args))

    def assignments(self):
        for values in product(*self.domains.values()):
            assignment = dict(zip(self.domains, values))
            if all(self._holds(constraint, assignment) for constraint in self.constraints):
                lo, hi = (self.sense and self.cost_range) or (-(10**6), 10**6)
                if lo <= self.objective(assignment) <= hi:
                    yield assignment

    def objective(self, assignment):
        return sum(weight * assignment[name] for name, weight in self.weights.items())

    def row(self, assignment):
        return tuple(assignment[name] for name in self.shown)

    def rows(self):
        return sorted({self.row(assignment) for assignment in self.assignments()})

    def optimum(self):
        """The least cost and the rows that have it, or None."""
        costs = [(self.sense * self.objective(a), self.row(a)) for a in self.assignments()]
        return (
            (min(costs)[0], sorted({row for cost, row in costs if cost == min(costs)[0]})) if costs else None
        )

    def text(self):
        lines = [
            f"var {'bool' if name[0] == 'b' else written(set(values))}: {name}"
            f"{' :: output_var' * (name in self.shown)};"
            for name, values in self.domains.items()
        ]
        calls, goal = list(self.constraints), "satisfy"
        if self.sense:
            flags = [name for name in self.domains if name[0] == "b"]
            lines += [f"var 0..1: i{name};" for name in flags]
            lines.append(f"var {'{}..{}'.format(*self.cost_range) if self.cost_range else 'int'}: cost;")
            calls += [("bool2int", [name, f"i{name}"]) for name in flags]
            summed = [f"i{name}" if name in flags else name for name in self.weights]
            calls.append(("int_lin_eq", [[*self.weights.values(), -1], [*summed, "cost"], 0]))
            goal = "minimize cost" if self.sense > 0 else "maximize cost"
        lines += [f"constraint {name}({','.join(map(written, args))});" for name, args in calls]
        return "\n".join([*lines, f"solve {self.search} {goal};\n"])


class LayeredModel(RandomModel):
    """Hidden variables defined from a few free ones, as MiniZinc makes them. Presolve works on these."""

    def __init__(self, seed, optimise=False):
        super().__init__(seed, optimise=optimise)
        random = self.random
        self.domains = dict(list(self.domains.items())[-5:]) | {"x0": self.domains["x0"]}
        self.free = dict(self.domains)
        self.shown = [name for name in self.free if random.random() < 0.5]
        self.constraints, self.definitions = [], []
        self._table = [dict(zip(self.free, values)) for values in product(*self.free.values())]
        for number in range(4, random.randint(6, 14)):
            self._define(number)
        planted = random.choice(self._table or [None])
        for _ in range(random.randint(1, 3) if planted else 0):
            name = random.choice(
                ["int_lin_le", "int_lin_le", "bool_clause", "bool_lin_le", "int_le", "int_ne"]
            )
            tries = ((name, self._arguments(name)) for _ in range(20))
            self.constraints += [
                next((c for c in tries if self._holds(c, planted)), ("bool_clause", [[True], []]))
            ]
        self._required = list(self.constraints)
        self.constraints = random.sample(
            self.constraints + self.definitions, len(self.constraints + self.definitions)
        )
        self.weights = {name: random.choice((0, 0, 0, 1, 1, -1, 4)) for name in self.domains}

    def _define(self, number):
        random = self.random
        ints, flags = (self._argument(letter, random.randint(1, 5)) for letter in "IB")
        index, other = self._argument("i"), self._argument("i")
        weights = [random.choice((1, 1, 1, -1, 2, 3)) for _ in ints]
        if random.random() < 0.45:
            result = f"b{number}"
            name = random.choice(
                ["int_lin_le", "int_lin_eq", "int_eq", "int_ne", "int_le", "bool_clause", "set_in"]
            )
            args = self._arguments(name)
            call = f"{name}_reif", [*args, result]
        else:
            result = f"x{number}"
            call = random.choice(
                [
                    *[("int_lin_eq", [[*weights, -1], [*ints, result], random.randint(-2, 2)])] * 3,
                    ("bool_lin_eq", [[random.choice((1, 1, 2)) for _ in flags], flags, result]),
                    *[("bool2int", [flags[0], result])] * 2,
                    (random.choice(["array_int_maximum", "array_int_minimum"]), [result, ints]),
                    ("array_var_int_element", [index, ints, result]),
                    ("array_int_element", [index, self._argument("K", 5), result]),
                    (random.choice(["int_times", "int_div", "int_mod"]), [index, other, result]),
                    ("int_abs", [index, result]),
                ]
            )
        candidates = [0, 1] if result[0] == "b" else sorted(range(-25, 26), key=abs)
        found = [
            next((v for v in candidates if self._holds(call, {**row, result: v})), None)
            for row in self._table
        ]
        taken = sorted(set(found) - {None})
        if len(taken) > 1:
            values = list(range(taken[0], taken[-1] + 1))
            self.domains[result] = (
                random.choice([values] * 4 + [taken, values[1:], values[:-1]]) if result[0] == "x" else [0, 1]
            )
            self.definitions.append(call)
            self._table = [
                {**row, result: v} for row, v in zip(self._table, found) if v in self.domains[result]
            ]

    def assignments(self):
        lo, hi = (self.sense and self.cost_range) or (-(10**6), 10**6)
        return [
            row
            for row in self._table
            if all(self._holds(c, row) for c in self._required) and lo <= self.objective(row) <= hi
        ]
