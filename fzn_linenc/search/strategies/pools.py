"""The ways in which assumptions hold part of the best solution."""

from fzn_linenc.problem.kinds import Cumulative
from fzn_linenc.sat.formula import FALSE, TRUE
from fzn_linenc.search.strategies.base import Engine, Workspace
from fzn_linenc.search.strategies.neighbourhoods import decisions
from fzn_linenc.thresholds import LIMITS


class Pool:
    """Variables that are held at their values, apart from those that are freed."""

    holds_values = True

    def __init__(self, space: Workspace, engine: Engine, variables: list[int]) -> None:
        self.space, self.engine, self.variables = space, engine, variables
        self._pinned: list[int] = []
        self._pins: list[list[int]] = []

    def hold(self, free: set[int]) -> list[int]:
        if (best := self.space.incumbent) is not self._pinned:
            pins = [self.pin(x, best[x]) for x in self.variables]
            self._pinned = best
            self._pins = [
                [] if FALSE in pin else [literal for literal in pin if literal != TRUE] for pin in pins
            ]
        return [literal for x, pin in zip(self.variables, self._pins) if x not in free for literal in pin]

    def fixed(self, free: set[int]) -> set[int]:
        return set(self.variables) - free if self.holds_values else set()

    def pin(self, variable: int, value: int) -> list[int]:
        integer = self.engine.encoding.integer(variable)
        return integer.pin(value) if value in integer.domain else []


class Sequence(Pool):
    """Start times that keep their order, and may slide."""

    holds_values = False

    def hold(self, free: set[int]) -> list[int]:
        model = self.engine.model
        return [
            literal
            for literal, first, second in self.engine.encoding.orderings
            if abs(literal) < len(model)
            and model[abs(literal)] == literal
            and first not in free
            and second not in free
        ]


class Deadlines(Pool):
    """Start times that may only move earlier."""

    holds_values = False

    def pin(self, variable: int, value: int) -> list[int]:
        return [self.engine.encoding.integer(variable).at_most(value)]


class Costs(Pool):
    """Terms of the objective, which may only improve. Whatever causes them is free."""

    def pin(self, variable: int, value: int) -> list[int]:
        integer = self.engine.encoding.integer(variable)
        return [
            integer.at_most(value) if self.space.objective.terms[variable] > 0 else integer.at_least(value)
        ]


def pools(space: Workspace, engine: Engine) -> list[Pool]:
    encoding = engine.encoding
    found = [Pool(space, engine, variables) for variables in decisions(space, encoding.is_live)]
    ordered = {x for _, *pair in encoding.orderings for x in pair}
    starts = {s for c in space.problem.constraints if isinstance(c, Cumulative) for s, _, _ in c.tasks}
    for kind, variables, fewest in (
        (Sequence, sorted(ordered), LIMITS.fewest_decisions),
        (Deadlines, sorted(starts), LIMITS.fewest_decisions),
        (Costs, list(space.objective.terms), LIMITS.fewest_costs),
    ):
        if len(live := list(filter(encoding.is_live, variables))) >= fewest:
            found.append(kind(space, engine, live))
    return found
