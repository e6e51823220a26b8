"""Random arguments for a predicate, each with its MiniZinc text and its value under an assignment."""

from dataclasses import dataclass
from itertools import combinations, count, pairwise, product
from math import prod

ABSENT_CODE = -99
# The literals [] and <> have no type, which older compilers stumble over.
TYPED_NOTHINGS = "array [1..0] of int: no_ints = []; array [1..0] of bool: no_flags = []; opt int: none = <>;"
_numbers = count()


class Array(list):
    """A list that knows its MiniZinc index set."""

    def __init__(self, items, first=1):
        super().__init__(items)
        self.indices = range(first, first + len(self))

    def at(self, index):
        return self[index - self.indices.start] if index in self.indices else None


class Flags(Array):
    """An array of Booleans, even when empty."""


class Grid(list):
    """The rows of a two-dimensional array."""

    def __init__(self, rows, columns, first_row=1):
        super().__init__(rows)
        self.rows, self.columns = range(first_row, first_row + len(self)), columns


@dataclass(eq=False)
class Variable:
    kind: str  # int, wide, bool, opt or set
    values: list

    def __post_init__(self):
        self.name = f"v{next(_numbers)}"

    @property
    def universe(self):
        return sorted(frozenset().union(*self.values))

    def declaration(self):
        numbers = text(frozenset(self.universe if self.kind == "set" else self.values) - {None})
        if self.kind == "wide":  # the compiler cannot see through the disjunction
            choices = " \\/ ".join(f"{self.name} = {value}" for value in self.values)
            return f"var -1000000..1000000: {self.name}; constraint {choices};"
        kind = {"int": numbers, "bool": "bool", "opt": f"opt {numbers}", "set": f"set of {numbers}"}
        return f"var {kind[self.kind]}: {self.name};"

    def shown(self):
        """An integer expression that tells the values apart."""
        if self.kind == "set":
            return " + ".join(f"{2**i} * ({e} in {self.name})" for i, e in enumerate(self.universe))
        return f"({self.name} default {ABSENT_CODE})" if self.kind == "opt" else self.name

    def code(self, value):
        """The value of `shown`."""
        if self.kind == "set":
            return sum(2**i for i, e in enumerate(self.universe) if e in value)
        return ABSENT_CODE if value is None else int(value)

    def narrow_towards(self, kept, random):
        others = [value for value in self.values if value != kept]
        if self.kind == "set":
            lost = random.choice(self.universe)
            self.values = [kept] if lost in kept else [value for value in self.values if lost not in value]
        elif self.kind == "opt" and others == [None]:
            self.values = [kept]
        else:
            self.values.remove(random.choice([value for value in others if value is not None]))


def text(arg):
    if isinstance(arg, Variable):
        return arg.name if len(arg.values) > 1 else text(arg.values[0])
    if isinstance(arg, Grid):
        cells = [cell for row in arg for cell in row]
        return f"array2d({text(arg.rows)}, {text(arg.columns)}, {text(cells)})"
    if arg == []:
        return "no_flags" if isinstance(arg, Flags) else "no_ints"
    if isinstance(arg, Array):
        return f"array1d({text(arg.indices)}, {text(list(arg))})"
    if isinstance(arg, list):
        return f"[{', '.join(map(text, arg))}]"
    if isinstance(arg, frozenset):
        return f"{{{', '.join(map(text, sorted(arg)))}}}" if arg else "(1..0)"
    if isinstance(arg, range):
        return f"{arg.start}..{arg.stop - 1}"
    return "none" if arg is None else str(arg).lower()


def value(arg, assignment):
    if isinstance(arg, Variable):
        return assignment[arg]
    if not isinstance(arg, list):
        return arg
    items = [value(item, assignment) for item in arg]
    if isinstance(arg, Grid):
        return Grid(items, arg.columns, arg.rows.start)
    return Array(items, arg.indices.start if isinstance(arg, Array) else 1)


class Writer:
    """Writes arrays of `n` items from index `first`, with holes in domains and repeated variables."""

    def __init__(self, random, n, first, wide=False):
        self.random, self.n, self.first, self.wide = random, n, first, wide
        self.last = first + n - 1
        self.variables = []

    def assignments(self):
        return [dict(zip(self.variables, row)) for row in product(*[x.values for x in self.variables])]

    def sample(self):
        return {x: self.random.choice(x.values) for x in self.variables}

    def narrow(self, kept, most):
        """Leaves at most so many assignments, and `kept` among them. Some variables become constants."""
        while prod(len(x.values) for x in self.variables) > most:
            free = [x for x in self.variables if len(x.values) > 1]
            [x] = self.random.choices(free, [len(x.values) ** 2 for x in free])
            x.narrow_towards(kept[x], self.random)

    def _variable(self, kind, values):
        twins = [x for x in self.variables if (x.kind, x.values) == (kind, values)]
        if twins and self.random.random() < 0.08:
            return self.random.choice(twins)
        self.variables.append(Variable(kind, values))
        return self.variables[-1]

    def int(self, lo, hi):
        return self.random.randint(lo, hi)

    def set(self, lo, hi):
        return frozenset(e for e in range(lo, hi + 1) if self.random.random() < 0.65)

    def var(self, lo, hi):
        return self._variable("wide" if self.wide else "int", list(range(lo, hi + 1)))

    def flag(self):
        return self._variable("bool", [False, True])

    def option(self, lo, hi):
        return self._variable("opt", [None, *range(lo, hi + 1)])

    def subset(self, lo=0, hi=2, far=()):
        universe = sorted(self.set(lo, hi) | frozenset(far)) if self.n else []
        sizes = range(len(universe) + 1)
        return self._variable("set", [frozenset(s) for size in sizes for s in combinations(universe, size)])

    def array(self, item, *args, n=None, first=None):
        items = [item(*args) for _ in range(self.n if n is None else n)]
        return Array(items, self.first if first is None else first)

    def vars(self, lo, hi, **shape):
        return self.array(self.var, lo, hi, **shape)

    def ints(self, lo, hi, **shape):
        return self.array(self.int, lo, hi, **shape)

    def options(self, lo, hi, **shape):
        return self.array(self.option, lo, hi, **shape)

    def flags(self, **shape):
        flags = self.array(self.flag, **shape)
        return Flags(flags, flags.indices.start)

    def subsets(self, lo=0, hi=2, **shape):
        return self.array(self.subset, lo, hi, **shape)

    def distinct(self, lo, hi, n):
        return Array(self.random.sample(range(lo, hi + 1), n), self.first)

    def node(self):
        """An index of the arrays, or just outside them."""
        return self.var(self.first - self.int(0, 1), max(self.last + self.int(0, 1), self.first))

    def grid(self, rows, columns, cell, *args):
        return Grid([[cell(*args) for _ in columns] for _ in rows], columns, rows.start)

    def table(self, xs, cell, *args):
        return xs, self.grid(range(1, self.random.choice((1, 2, 4, 9))), xs.indices, cell, *args)

    def automaton(self, first_symbol, move):
        """The arguments of `regular`. The variables can leave the alphabet on both sides."""
        symbols = range(first_symbol, first_symbol + 2)
        moves = self.grid(range(1, 4), symbols, move)
        xs = self.vars(first_symbol - 1, first_symbol + 2)
        return xs, 3, 2 if first_symbol == 1 else symbols, moves, self.int(1, 3), self.set(1, 3)

    def diagram(self, deterministic):
        """The arguments of `mdd`."""
        layers = [[1], *[[2 * i, 2 * i + 1] for i in range(1, self.n)], [0]]
        tails, labels, heads = [], [], []
        for layer, below in pairwise(layers):
            for node in layer:
                values = self.random.sample(range(4), 4)
                for i, head in enumerate(below):
                    share = frozenset(values[2 * i : 2 * i + self.int(1, 2)])
                    tails.append(node)
                    labels.append(share if deterministic else self.set(0, 3))
                    heads.append(head)
        levels = [depth for depth, layer in enumerate(layers[:-1], 1) for _ in layer]
        return self.vars(-1, 3, first=1), len(levels), levels, len(tails), tails, labels, heads

    def graph(self, counted):
        """The leading arguments of a graph constraint, and its nodes and edges. Edges may be parallel."""
        self.n += self.n > 1
        if counted:
            self.first = 1
        self.last = self.first + self.n - 1
        size = self.int(self.n - 1, self.n + 1) if self.n > 1 else 0
        ends = [self.random.sample(range(self.first, self.last + 1), 2) for _ in range(size)]
        edges = [[tail for tail, _ in ends], [head for _, head in ends]]
        return [self.n, size] * counted + edges, self.flags(), self.flags(n=size, first=1)
