"""Makes the engine's decisions as the search annotations say."""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from random import Random

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.flatzinc.annotations import Branching
from fzn_linenc.integers import Integer
from fzn_linenc.problem.guide import Phase
from fzn_linenc.problem.problem import Problem
from fzn_linenc.thresholds import LIMITS


class _Variable:
    """An integer, and the values that the current assignment leaves it."""

    def __init__(self, integer: Integer, degree: int, by_bounds: bool, by_values: bool) -> None:
        self.integer, self.degree = integer, degree
        self.failures = 0
        self.bits = integer.bits[1] if integer.wide else []
        narrow = not integer.wide
        self.rungs = integer.ladder if narrow and (by_bounds or not integer.direct) else []
        self.equalities = (
            list(map(integer.equals, integer.values)) if narrow and (by_values or integer.labelled) else []
        )
        self.values: Sequence[int] = ()
        self.size = 0  # 0 when `values` is out of date

    def update(self, true: set[int]) -> int:
        if self.bits:
            lo = self.integer.bits[0] + sum([1 << i for i, bit in enumerate(self.bits) if bit in true])
            free = sum([1 << i for i, bit in enumerate(self.bits) if bit not in true and -bit not in true])
            self.values, self.size = range(lo, lo + free + 1), free + 1
            return self.size
        first = bisect_left(self.rungs, True, key=lambda rung: rung not in true)
        stop = bisect_left(self.rungs, True, key=lambda rung: -rung in true) + 1 if self.rungs else None
        self.values = self.integer.values[first:stop]
        if equalities := self.equalities[first:stop]:
            # The literals of a view need not exclude each other by unit propagation.
            taken = [v for v, equal in zip(self.values, equalities) if equal in true]
            self.values = taken[:1] or [v for v, equal in zip(self.values, equalities) if -equal not in true]
        self.size = max(len(self.values), 1)
        return self.size

    def toward(self, value: int, true: set[int]) -> int:
        """The decision that moves most directly to `value`."""
        if self.bits:
            wanted = value - self.integer.bits[0]
            position = max([i for i, bit in enumerate(self.bits) if bit not in true and -bit not in true])
            return self.bits[position] if wanted >> position & 1 else -self.bits[position]
        if self.equalities:
            return self.integer.equals(value)
        return self.integer.at_most(value) if value == self.values[0] else self.integer.at_least(value)

    def middle(self) -> int:
        return (self.values[0] + self.values[-1]) // 2

    def nearest_middle(self) -> int:
        if self.bits:
            return self.middle()
        return min(self.values, key=lambda value: abs(2 * value - self.values[0] - self.values[-1]))

    def first_interval_end(self) -> int:
        gaps = () if self.bits else (a for a, b in zip(self.values, self.values[1:]) if b > a + 1)
        return next(iter(gaps), self.middle())


_VARIABLE_CHOICES: dict[str, Callable[[_Variable], object] | None] = {
    "input_order": None,
    "first_fail": lambda x: x.size,
    "anti_first_fail": lambda x: -x.size,
    "smallest": lambda x: x.values[0],
    "largest": lambda x: -x.values[-1],
    "occurrence": lambda x: -x.degree,
    "most_constrained": lambda x: (x.size, -x.degree),
    "max_regret": lambda x: x.values[0] - x.values[1],
    "dom_w_deg": lambda x: x.size / (x.degree + x.failures + 1),
}

# Each gives a relation and the value to compare with.
_VALUE_CHOICES: dict[str, Callable[[_Variable, Random], tuple[str, int]]] = {
    "indomain": lambda x, _: ("=", x.values[0]),
    "indomain_min": lambda x, _: ("=", x.values[0]),
    "indomain_max": lambda x, _: ("=", x.values[-1]),
    "indomain_median": lambda x, _: ("=", x.values[(x.size - 1) // 2]),
    "indomain_middle": lambda x, _: ("=", x.nearest_middle()),
    "indomain_random": lambda x, random: ("=", x.values[random.randrange(x.size)]),
    "indomain_split": lambda x, _: ("<=", x.middle()),
    "indomain_reverse_split": lambda x, _: (">", x.middle()),
    "indomain_split_random": lambda x, random: (random.choice(("<=", ">")), x.middle()),
    "indomain_interval": lambda x, _: ("<=", x.first_interval_end()),
    "outdomain_min": lambda x, _: (">", x.values[0]),
    "outdomain_max": lambda x, _: ("<=", x.values[-2]),
    "outdomain_median": lambda x, _: ("!=", x.values[(x.size - 1) // 2]),
    "outdomain_random": lambda x, random: ("!=", x.values[random.randrange(x.size)]),
}
_AT_A_BOUND = ("indomain", "indomain_min", "indomain_max")
_BY_BOUNDS = ("split", "interval", "outdomain_min", "outdomain_max")


def unknown_choices(branchings: Iterable[Branching]) -> Iterator[tuple[str, str]]:
    """Each with the choice that takes its place."""
    for _, choice, value_choice in branchings:
        for name, known in (
            (choice, _known(choice, _VARIABLE_CHOICES)),
            (value_choice, _known(value_choice, _VALUE_CHOICES)),
        ):
            if name != known:
                yield name, known


def branchable(problem: Problem, phases: Iterable[Phase]) -> Problem:
    """A wide variable is branched on by its bits, so it must have them."""
    numbers = [x for phase in phases for x in phase.variables]
    wide = {x: "log" for x in numbers if problem.domains[x].size > LIMITS.longest_branched_ladder}
    return replace(problem, forced_forms={**problem.forced_forms, **wide})


class Brancher:
    """Picks each decision of the SAT solver from the first phase that has an unfixed variable."""

    def __init__(self, encoding: Encoding, phases: Sequence[Phase], random: Random) -> None:
        self._random = random
        self._readers = defaultdict[int, list[_Variable]](list)
        self._seen = 0
        self._position = (0, 0)  # the first phase and variable that may be unfixed
        self._last: _Variable | None = None
        self.phases: list[tuple[list[_Variable], str, str]] = []

        problem = encoding.problem
        degrees = Counter[int]()
        if any(b.variable_choice in ("occurrence", "most_constrained", "dom_w_deg") for b in phases):
            for constraint in (*problem.definitions, *problem.constraints):
                degrees.update(set(constraint.variables()))
        for numbers, choice, value_choice in phases:
            choice, value_choice = _known(choice, _VARIABLE_CHOICES), _known(value_choice, _VALUE_CHOICES)
            by_bounds = any(word in value_choice for word in _BY_BOUNDS)
            by_values = not by_bounds and value_choice not in _AT_A_BOUND
            integers = {x: encoding.integer(x) for x in numbers}
            phase = [
                _Variable(integer, degrees[x], by_bounds, by_values)
                for x, integer in integers.items()
                if integer.domain.size > 1
                and (integer.wide or integer.domain.size <= LIMITS.longest_branched_ladder)
            ]
            for variable in phase:
                for literal in (*variable.bits, *variable.rungs, *variable.equalities):
                    self._readers[abs(literal)].append(variable)
            self.phases += [(phase, choice, value_choice)] if phase else []

    def literals(self) -> list[int]:
        return list(self._readers)

    def undo(self, size: int, undone: list[int]) -> None:
        self._outdate(undone[: max(self._seen - size, 0)])
        self._seen, self._position = min(self._seen, size), (0, 0)
        if self._last:
            self._last.failures += 1

    def decide(self, trail: list[int], true: set[int]) -> int:
        self._outdate(trail[self._seen :])
        self._seen = len(trail)
        phase, first = self._position
        for number, (variables, choice, value_choice) in enumerate(self.phases[phase:], phase):
            while first < len(variables) and (variables[first].size or variables[first].update(true)) == 1:
                first += 1
            if first < len(variables):
                self._position = number, first
                self._last = variables[first]
                if key := _VARIABLE_CHOICES[choice]:
                    unfixed = (x for x in variables[first:] if (x.size or x.update(true)) > 1)
                    self._last = min(unfixed, key=key)  # type: ignore[arg-type]
                return self._branch(self._last, value_choice, true)
            first = 0
        self._position = len(self.phases), 0
        return 0

    def _branch(self, variable: _Variable, value_choice: str, true: set[int]) -> int:
        relation, value = _VALUE_CHOICES[value_choice](variable, self._random)
        if relation in ("=", "!="):
            return variable.toward(value, true) * (1 if relation == "=" else -1)
        if variable.bits:
            return variable.toward(variable.values[0 if relation == "<=" else -1], true)
        return variable.integer.at_most(value) * (1 if relation == "<=" else -1)

    def _outdate(self, literals: list[int]) -> None:
        readers = self._readers
        for literal in literals:
            for variable in readers.get(abs(literal), ()):
                variable.size = 0


def _known(name: str, choices: Iterable[str]) -> str:
    return name if name in choices else next(iter(choices))
