"""Small random models with goals and assumptions, whose solutions are listed by brute force."""

from itertools import product
from operator import le, mul
from random import Random


class RandomGoals:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.domains = [range(lo, lo + random.randint(2, 4)) for lo in random.choices(range(-2, 2), k=5)]
        self.names = [f"x{i}" for i in range(len(self.domains))]
        self.listing = ",".join(self.names)
        self.declarations = [
            f"var {d[0]}..{d[-1]}: {x} :: output_var;" for x, d in zip(self.names, self.domains)
        ]
        self.points = list(product(*self.domains))
        self.constraints = []
        for _ in range(random.randint(0, 3)):
            name, holds = self.test(tightness=0.3)
            self.constraints.append(f"bool_clause([{name}],[])")
            self.points = list(filter(holds, self.points))

    def text(self, solve):
        constraints = [f"constraint {constraint};" for constraint in self.constraints]
        return "\n".join([*self.declarations, *constraints, f"solve {solve};\n"])

    def new(self, kind, constraint):
        name = f"v{len(self.declarations)}"
        self.declarations.append(f"var {kind}: {name};")
        self.constraints.append(constraint.replace("@", name))
        return name

    def weights(self):
        return [self.random.choice([0, 1, -1, 2, -3, 7, -20]) for _ in self.names]

    def test(self, tightness):
        """A Boolean's name, and its value at a point."""
        weights = self.weights()
        totals = sorted(sum(map(mul, weights, point)) for point in product(*self.domains))
        bound = totals[int((len(totals) - 1) * (1 - tightness * 2 * self.random.random()))]
        name = self.new("bool", f"int_lin_le_reif({weights},[{self.listing}],{bound},@)")
        return name, lambda point: sum(map(mul, weights, point)) <= bound

    def number(self):
        """An integer's name, and its value at a point."""
        i, j = self.random.sample(range(len(self.names)), 2)
        weights, constant = self.weights(), self.random.randint(-5, 5)
        match self.random.choice(["sum"] * 5 + ["variable", "product", "maximum", "constant"]):
            case "sum":
                least = self.random.choice([-400, -400, -5])  # a domain may be a constraint too
                self.points = [p for p in self.points if sum(map(mul, weights, p)) + constant >= least]
                name = self.new(
                    f"{least}..400", f"int_lin_eq({[*weights, -1]},[{self.listing},@],{-constant})"
                )
                return name, lambda point: sum(map(mul, weights, point)) + constant
            case "product":
                return self.new("-20..20", f"int_times(x{i},x{j},@)"), lambda point: point[i] * point[j]
            case "maximum":
                return self.new("-5..5", f"int_max(x{i},x{j},@)"), lambda point: max(point[i], point[j])
            case "variable":
                return f"x{i}", lambda point: point[i]
        return str(constant), lambda _: constant

    def goals(self):
        """The solve item, and each point's costs."""
        annotations, parts = [], []
        for _ in range(self.random.randint(1, 4)):
            kind, sense = self.random.choice([("int_min", 1), ("int_max", -1)] * 3 + [("sat", -1)])
            name, value = self.test(0.5) if kind == "sat" else self.number()
            annotations.append(f"{kind}_goal({name})")
            parts.append((sense, value))
        costs = {point: tuple(sense * value(point) for sense, value in parts) for point in self.points}
        return f":: goal_hierarchy([{','.join(annotations)}]) satisfy", costs


def pareto_front(costs):
    front = []
    for cost in sorted(set(costs)):
        if not any(all(map(le, other, cost)) for other in front):
            front.append(cost)
    return front
