"""From a seed to a small MiniZinc model, and its solutions by brute force."""

from fractions import Fraction
from itertools import combinations, product
from math import prod
from random import Random
from typing import Any, NamedTuple

from tests.fuzzing.source.expressions import Leaf, Node, Tie, literal, node, simpler, walk
from tests.fuzzing.source.operations import OPERATIONS, UNDEFINED

_MOST_POINTS = 400
_QUARTERS = [Fraction(n, 4) for n in (-6, -2, 0, 1, 2, 4, 6, 9, 18, 28)]
_CENTS = [Fraction(n, 100) for n in (-70, 0, 10, 20, 30, 35, 100, 110, 410, 450, 1999)]


class Variable(NamedTuple):
    leaf: Leaf
    domain: str  # as it is declared
    values: list | None  # None for any
    definition: Leaf | Node | None = None
    is_inline: bool = False  # defined in its declaration, and not by a constraint

    def text(self):
        name, declaration = self.leaf.name, f"var {self.domain}: {self.leaf.name}"
        if self.definition is None:
            return f"{declaration};"
        return f"{declaration}{'' if self.is_inline else f'; constraint {name}'} = {self.definition.text()};"


class Model(NamedTuple):
    variables: list[Variable]
    constraints: list[Leaf | Node]
    sense: int  # 1 to minimise, -1 to maximise, 0 to list all solutions
    objective: Leaf | None
    level: int  # of the compiler's optimisation
    step: str  # of the grid, if some float is continuous

    @property
    def expressions(self):
        roots = [*filter(None, [x.definition for x in self.variables]), *self.constraints]
        return [part for root in roots for part in walk(root)]

    @property
    def free(self):
        return [x for x in self.variables if x.definition is None]

    def text(self):
        includes = {part.operation.include for part in self.expressions if part.parts} - {""}
        goal = (
            f"{'minimize' if self.sense > 0 else 'maximize'} {self.objective.name}"
            if self.sense
            else "satisfy"
        )
        shown = ', ",", '.join([f"showJSON({x.leaf.name})" for x in self.variables])
        lines = [f'include "{name}.mzn";' for name in sorted(includes)] + [x.text() for x in self.variables]
        lines += [f"constraint {constraint.text()};" for constraint in self.constraints]
        return "\n".join([*lines, f"solve {goal};", f'output ["[", {shown}, "]"];\n'])

    def completed(self, choice):
        """Every variable's value, given those of the free ones. None if that is no solution."""
        point = {x.leaf.name: value for x, value in zip(self.free, choice)}
        for x in self.variables:
            if x.definition is not None:
                value = point[x.leaf.name] = x.definition.value(point)
                if value is UNDEFINED or (x.values is not None and value not in x.values):
                    return None
        return point if all(constraint.value(point) for constraint in self.constraints) else None

    def solutions(self):
        """Those that hang on no tie, by the values of the free variables."""
        found = {}
        for choice in product(*[x.values for x in self.free]):
            try:
                found[choice] = self.completed(choice)
            except Tie:
                continue
        return {choice: point for choice, point in found.items() if point}

    def without_floats(self):
        gone = set()

        def stays(root):
            return not any(part.type == "f" or (not part.parts and part.name in gone) for part in walk(root))

        for x in self.variables:
            if not stays(x.definition or x.leaf):
                gone.add(x.leaf.name)
        rest = self if not self.sense or stays(self.objective) else self._replace(sense=0, objective=None)
        variables = [x for x in self.variables if x.leaf.name not in gone]
        return rest._replace(variables=variables, constraints=list(filter(stays, self.constraints)))

    def simpler(self):
        used = {part.name for part in [*self.expressions, self.objective] if type(part) is Leaf}
        if self.sense:
            yield self._replace(sense=0, objective=None)
        for position, constraint in enumerate(self.constraints):
            for others in (), *[[other] for other in simpler(constraint)]:
                yield self._replace(constraints=_with(self.constraints, position, others))
        for position, x in enumerate(self.variables):
            if x.leaf.name not in used and len(self.variables) > 1:
                yield self._replace(variables=_with(self.variables, position, []))
            for other in simpler(x.definition) if x.definition else ():
                yield self._replace(variables=_with(self.variables, position, [x._replace(definition=other)]))
        if self.level != 1:
            yield self._replace(level=1)


def _with(items, position, others):
    return [*items[:position], *others, *items[position + 1 :]]


def _named(template, inputs):
    return next(one for one in OPERATIONS if (one.template, one.inputs) == (template, inputs))


def _subsets(members):
    return [frozenset(c) for size in range(len(members) + 1) for c in combinations(sorted(members), size)]


class Between(NamedTuple):
    lo: Fraction
    hi: Fraction

    def __contains__(self, value):
        return self.lo <= value <= self.hi


class Drawing:
    """Grows a model around a planted solution."""

    def __init__(self, seed):
        self._random = random = Random(seed)
        self._types = "ib" + random.choice(("", "f", "f", "f", "s", "s", "s", "o", "fs", "so", "fo"))
        self._level = seed % 3
        self._decimals = random.choice((_QUARTERS, _CENTS))
        self._operations = [
            operation
            for operation in OPERATIONS
            if set(operation.result + operation.inputs.replace("c", "f")) <= set(self._types + "kn")
        ]
        self._variables: list[Variable] = []
        self._planted: dict[str, Any] = {}
        self._step = random.choice(("", "", "", "0.25", "0.1")) if "f" in self._types else ""

    def model(self):
        random = self._random
        kinds = ["i", "n", *self._types[2:], *self._types[2:].replace("f", ""), *random.choices("iinb", k=2)]
        for kind in ["g"] * bool(self._step) + kinds:
            if kind != "f" or self._level < 2:  # the second pass would forget the gaps between its values
                self._declare(kind)
        for kind in random.choices("nn" + self._types.replace("o", ""), k=random.randint(0, 2)):
            self._define(kind)
        constraints = [self._constraint() for _ in range(random.choice((1, 2, 2, 3)))]
        sense = random.choice((0, 0, 0, 0, 1, -1))
        objective = self._define("f" if "f" in self._types else "i") if sense else None
        return Model(self._variables, constraints, sense, objective, self._level, self._step)

    def _declare(self, kind):
        domain, values = self._domain(kind)
        size = prod([len(x.values) for x in self._variables if x.definition is None])
        if size * len(values) <= _MOST_POINTS or not self._leaves(kind):
            self._add(kind, self._random.choice(values), domain, values)

    def _domain(self, kind):
        random = self._random
        lo = random.choice((0, 0, 1)) if kind == "n" else random.choice((-4, -2, -1, 0, 0, 1, 1))
        integers = list(range(lo, max(lo + random.randint(1, 3), 2 if kind == "i" else 0) + 1))
        if random.random() < 0.2:
            integers = sorted(random.sample(integers, 2))
        match kind:
            case "b":
                return "bool", [False, True]
            case "s":
                members = sorted(random.sample(range(-1, 4), random.choice((1, 2, 2, 2, 3))))
                return f"set of {literal(frozenset(members))}", _subsets(members)
            case "o":
                return f"opt {literal(frozenset(integers[-2:]))}", [None, *integers[-2:]]
            case "f":
                values = random.sample(self._decimals, 2)
                return literal(frozenset(values)), values
            case "g":
                values = [(lo + n) * Fraction(self._step) for n in range(4)]
                return f"{literal(values[0])}..{literal(values[-1])}", values
        return literal(frozenset(integers)), integers

    def _define(self, kind):
        """A variable for an expression. Its domain may be narrower than what that can be."""
        expression, value = self._defined(kind.replace("n", "i"), least=0 if kind == "n" else None)
        domain, values = {"i": "int", "f": "float", "b": "bool", "s": "set of -1..3"}.get(kind), None
        if kind == "n" or (kind == "i" and self._random.random() < 0.5):
            values = range(0 if kind == "n" else value - 2, value + self._random.randint(1, 3))
            domain = f"{values[0]}..{values[-1]}"
        elif kind == "s" and self._random.random() < 0.5:
            members = value | {self._random.randint(-1, 3)}
            domain, values = f"set of {literal(members)}", _subsets(members)
        elif kind == "f" and self._random.random() < 0.3:
            values = Between(value // 1 - Fraction(17, 16), value // 1 + Fraction(33, 16))
            domain = f"{literal(values.lo)}..{literal(values.hi)}"
        return self._add(kind, value, domain, values, expression, self._random.random() < 0.5)

    def _defined(self, kind, least=None, depth=2, draw=None):
        """An expression that has a value in the planted solution, and that value."""
        while True:
            expression = (draw or self._operation)(kind, self._random.randint(1, depth))
            try:
                value = expression.value(self._planted)
            except Tie:
                continue
            if value is not UNDEFINED and (least is None or value >= least):
                return expression, value

    def _add(self, kind, value, domain, values, definition=None, is_inline=False):
        name = f"{kind}{len(self._variables)}"
        leaf = Leaf({"n": "i", "g": "f"}.get(kind, kind), name)
        if definition:
            leaf = leaf._replace(is_rounded=definition.is_rounded, has_margin=definition.has_margin)
        else:
            leaf = leaf._replace(ends=(values[0], values[-1]) if kind == "g" else ())
        self._variables.append(Variable(leaf, domain, values, definition, is_inline))
        self._planted[name] = value
        return leaf

    def _constraint(self):
        """Mostly one that the planted solution meets."""
        draw = self._random.choice((self._operation, self._equation))
        while True:
            expression, holds = self._defined("b", depth=3, draw=draw)
            if holds or self._random.random() < 0.05:
                return expression
            if self._random.random() < 0.08:
                return node(_named("not {}", "b"), [expression])

    def _equation(self, _, depth):
        """The compiler treats = and != at the root apart: it merges variables, and cuts their domains."""
        random, kind = self._random, self._random.choice(self._types[2:].replace("o", "") or "i")
        expression = self._operation(kind, min(depth, 2))
        if kind == "f" and random.random() < 0.7:
            return node(
                _named("{} != {}", "fc"), [expression, self._value_of(expression) or self._constant("c")]
            )
        return node(_named("{} = {}", kind + kind), [self._expression(kind, 0), expression])

    def _leaves(self, kind):
        return [x.leaf for x in self._variables if kind in (x.leaf.type, x.leaf.name[0])]

    def _expression(self, kind, depth):
        random, leaves = self._random, self._leaves(kind)
        if kind == "n":
            return random.choice(leaves[-2:])
        if kind in "kc" or (kind in "ifs" and random.random() < 0.06):
            return self._constant(kind)
        is_leaf = leaves and (depth <= 0 or random.random() < 0.35)
        return random.choice(leaves) if is_leaf else self._operation(kind, depth)

    def _constant(self, kind):
        if kind == "s":
            return Leaf("s", "", frozenset(self._random.sample(range(-1, 4), self._random.randint(1, 3))))
        if kind in "cf":
            return Leaf("f", "", self._random.choice(self._decimals))
        return Leaf("i", "", self._random.choice((-3, -1, 0, 1, 1, 2, 2, 3, 3)))

    def _operation(self, kind, depth):
        fitting = [operation for operation in self._operations if operation.result == kind]
        if depth <= 0:  # so that the expression ends
            fitting = [operation for operation in fitting if kind not in operation.inputs]
        [operation] = self._random.choices(fitting, [operation.weight for operation in fitting])
        parts = [self._expression(letter, depth - 1) for letter in operation.inputs]
        if kind == "b" and operation.inputs == "fc":
            parts[1] = self._value_of(parts[0]) or parts[1]
        return node(operation, parts)

    def _value_of(self, expression):
        """A short decimal that it is somewhere, as no other constant would tell = from !=."""
        point = {x.leaf.name: self._random.choice(x.values) for x in self._variables if x.definition is None}
        try:
            value = expression.value(self._planted | point)
        except Tie:
            return None
        return Leaf("f", "", value) if value is not UNDEFINED and 10**4 % value.denominator == 0 else None
