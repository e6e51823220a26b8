"""Branch and cut on the whole of a mixed model, as the host of the relaxation."""

import os
from collections.abc import Iterator, Mapping
from itertools import takewhile

from fzn_linenc.domain import Domain
from fzn_linenc.flatzinc.evaluate import Checker
from fzn_linenc.flatzinc.model import Constraint, Model
from fzn_linenc.presolve.pipeline import Request, presolve
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.relaxation.mixed.columns import add_continuous
from fzn_linenc.relaxation.mixed.ranges import Ranges
from fzn_linenc.relaxation.rows.columns import Plan
from fzn_linenc.relaxation.rows.program import Program
from fzn_linenc.relaxation.rows.rules import linearised
from fzn_linenc.relaxation.rows.shape import shape_of
from fzn_linenc.search.mixed.linear_part import ranges_of
from fzn_linenc.search.mixed.state import State
from fzn_linenc.search.work import PRESOLVE
from fzn_linenc.thresholds import LIMITS

_NAME = "relaxation"


class BranchAndCut:
    """Where a variable has no proved bound it assumes one, and then only its solutions count."""

    def __init__(self, state: State) -> None:
        self._state = state
        self.is_at_home = True  # every constraint has rows, and few of them are loose

    def steps(self) -> Iterator[None]:
        """A solution bounds the cost, and with it most variables, so it is worth starting again."""
        state = self._state
        needed = [*sorted(state.part.columns), *state.subproblem.linking]
        ranges = ranges_of(state)
        if ranges.missing(needed):
            if not state.best:
                yield from takewhile(lambda _: not state.best, self._within(ranges))
                ranges = ranges_of(state)
            if ranges.missing(needed) and not state.is_closed:
                ranges.optimise(needed)
        yield from self._within(ranges)

    def _within(self, ranges: Ranges) -> Iterator[None]:
        state = self._state
        model = _with_bounds(state.integer_model(), ranges, state.subproblem.linking)
        linking = [model.variables[x - 1] for x in state.subproblem.linking]
        problem, assumed, _ = presolve(
            model, Request(linking, state.task.options.left_out, width=LIMITS.assumed_reach)
        )
        state.spend(ranges.work + 4 * PRESOLVE * len(model.constraints))
        if problem is None and not assumed:
            state.close("presolve")
        if problem is None or state.is_closed:
            return
        shape, plan = shape_of(problem), Plan(problem)
        entries = sum([len(row.terms) for row in state.part.rows])
        self.is_at_home = not shape.missing and shape.loose <= shape.tight + entries
        if max(shape.size + entries, plan.cell_count()) > LIMITS.most_relaxed_entries:
            return
        columns = linearised(problem, plan)
        spans = {x: _span(ranges, x) for x in sorted(state.part.columns)}
        add_continuous(columns, state.part, state.cost, spans, problem.representative)
        program = columns.program
        too_wide = max(map(abs, [*program.lo, *program.hi])) > LIMITS.largest_relaxed_number
        if too_wide or any(a.bit_length() > LIMITS.scaled_row_bits for a in program.cost.values()):
            return
        host = _Host(state, problem, program, is_whole=not assumed and not ranges.missing(spans))
        host.log(f"the relaxation has {len(program.rows)} rows and {len(program.lo) - 1} columns")

        os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # or numpy starts a thread for each core
        from fzn_linenc.relaxation.mixed.link import MixedLink
        from fzn_linenc.relaxation.search.solver import Solver

        state.task.note_use(_NAME)
        yield from Solver(MixedLink(host, columns), program, not shape.missing, is_patient=True).steps()


def _with_bounds(model: Model, ranges: Ranges, integers: list[int]) -> Model:
    """Presolve cannot see the bounds that come through continuous variables."""
    for variable in [model.variables[x - 1] for x in integers]:
        for sign in () if variable.domain.bounded else (1, -1):
            if (most := ranges.most.get((variable.number, sign))) is not None:
                model.constraints.append(Constraint("int_lin_le", [[sign], [variable], most], (), 0))
    return model


def _span(ranges: Ranges, x: int) -> tuple[int, int]:
    below, above = ranges.most.get((x, -1)), ranges.most.get((x, 1))
    lo = min(above or 0, 0) - LIMITS.assumed_reach if below is None else -below
    return lo, max(lo, max(lo, 0) + LIMITS.assumed_reach if above is None else above)


class _Host:
    def __init__(self, state: State, problem: Problem, program: Program, is_whole: bool) -> None:
        """`is_whole` is False where bounds were assumed."""
        self._state, self._is_whole = state, is_whole
        self._least, self._most = program.cost_span()
        self.problem, self.random = problem, state.task.random
        self.spend, self.log = state.spend, state.task.log
        self._recovery, self._checker = Recovery(problem), Checker(state.integer_model())
        self._best: tuple[list[int], list[int]] = [], []  # the state's values, and the problem's
        self.raise_lower(self._least)

    @property
    def lower(self) -> int:
        return self.upper + 1 if self._state.is_closed else self._least

    @property
    def upper(self) -> int:
        return min(self._most, self._state.limit)

    @property
    def best(self) -> list[int]:
        if (values := self._state.best) and self._best[0] is not values:
            self._best = values, self._recovery.extended(values)
        return self._best[1]

    def offer(self, values: list[int]) -> bool:
        is_valid = self._recovery.derive(values) and not self._checker.fault(values)
        is_taken = is_valid and self._state.offer(values, _NAME)
        self.raise_lower(self._least)
        return is_taken

    def excludes(self, values: list[int]) -> bool:
        numbers = self.problem.representative
        return self._state.excludes([values[x] for x in numbers])

    def raise_lower(self, cost: int) -> None:
        self._least = max(self._least, cost)
        if self._is_whole and self._least > self.upper:
            self._state.close(_NAME)
        elif self._is_whole:
            self._state.raise_lower(self._least, _NAME)

    def narrow(self, domains: Mapping[int, Domain]) -> None: ...

    def require(self, implied: Linear) -> None: ...

    def prefer(self, values: Mapping[int, int]) -> None: ...
