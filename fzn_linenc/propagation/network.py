"""Runs the rules whose variables have changed, until none has more to say."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Clause, Constraint, Element, Linear, Member, Reified, opposite_terms
from fzn_linenc.propagation import linear
from fzn_linenc.propagation.rules import RULES, Rule
from fzn_linenc.propagation.store import ENTAILED, Store
from fzn_linenc.thresholds import LIMITS


class Network:
    """A *job* is a rule with its subject. Each is due when it is added."""

    def __init__(self, domains: Iterable[Domain]) -> None:
        self.store = Store(domains)
        self.size = 0  # the work of running every job once
        self._jobs: list[tuple[Rule, Any, int, deque[int]]] = []  # with its cost and its lane
        # A lane waits until those before it are empty. Tests of integers wait for the integers to settle.
        self._lanes = self._quick, self._tests, self._slow = deque[int](), deque[int](), deque[int]()
        self._entailed: list[tuple[int, int]] = []  # the trail's length, and a job that rests until undone
        self._idle: list[deque[int] | None] = []  # the lane of each job that is not in it
        self._on_change = defaultdict[int, list[int]](list)
        self._on_fix = defaultdict[int, list[int]](list)
        self._on_rise = defaultdict[int, list[int]](
            list
        )  # of x's least value, or for -x a fall of its greatest
        self._in_sums = defaultdict[int, list[tuple[int, int]]](list)  # the same, with a job and a weight
        self._slack: dict[int, int] = {}  # how far the sum of each such job may rise unseen
        self._seen = 0  # of the trail

    def add(self, constraint: Constraint) -> None:
        if isinstance(constraint, Linear):
            self._add_linear(constraint)
        elif isinstance(constraint, Clause):
            falling = [-literal for literal in constraint.literals]
            self._watch(self._on_rise, RULES[Clause], constraint, falling, min(len(falling), 8))
        elif isinstance(constraint, Reified) and isinstance(constraint.body, Linear | Member):
            variables = (constraint.result, *constraint.body.variables())
            lane = self._tests if len(variables) <= LIMITS.long_sum else self._slow
            self._watch(self._on_change, RULES[Reified], constraint, variables, len(variables), lane)
        else:
            variables = tuple(constraint.variables())
            cost = 2 if isinstance(constraint, Element) else len(variables)  # its rule counts the live cells
            self._watch(self._on_change, RULES[type(constraint)], constraint, variables, cost)

    def run(self, work: int) -> bool:
        """Whether a fixpoint was reached within that much more work. After `Infeasible`, call `undo`."""
        store, jobs, idle, (quick, tests, slow) = self.store, self._jobs, self._idle, self._lanes
        trail, limit = store.trail, store.work + work
        while True:
            if self._seen < len(trail):
                self._wake()
            if not (quick or tests or slow):
                return True
            if store.work > limit:
                return False
            job = (quick or tests or slow).popleft()
            rule, subject, cost, idle[job] = jobs[job]
            store.work += cost
            if (outcome := rule(store, subject)) == ENTAILED:
                idle[job] = None
                self._entailed.append((len(trail), job))
            elif outcome is not None:
                self._slack[job] = outcome

    def undo(self, mark: int) -> None:
        """Go back to a fixpoint, at which the trail had this length."""
        self.store.undo(mark)
        self._seen = mark
        while self._entailed and self._entailed[-1][0] > mark:
            job = self._entailed.pop()[1]
            self._idle[job] = self._jobs[job][3]
        for lane in self._lanes:
            while lane:
                self._idle[lane.pop()] = lane

    def _add_linear(self, constraint: Linear) -> None:
        terms, relation = constraint.terms, constraint.relation
        if relation == "!=":
            self._watch(self._on_fix, linear.different, constraint, terms, len(terms))
        elif len(terms) > LIMITS.long_sum:
            self._watch_sum(constraint)
            if relation == "=":
                self._watch_sum(Linear(opposite_terms(terms), "<=", -constraint.bound))
        elif relation == "=":
            self._watch(self._on_change, linear.linear, constraint, terms, len(terms))
        else:
            rising = [x if a > 0 else -x for x, a in terms.items()]
            self._watch(self._on_rise, linear.linear, constraint, rising, len(terms))

    def _watch(
        self,
        readers: dict[int, list[int]],
        rule: Rule,
        subject: Any,
        keys: Iterable[int],
        cost: int,
        lane: deque[int] | None = None,
    ) -> None:
        job = len(self._jobs)
        if lane is None:
            lane = self._quick if cost <= LIMITS.long_sum else self._slow
        self._jobs.append((rule, subject, cost + 1, lane))
        self.size += cost + 1
        self._idle.append(None)
        lane.append(job)
        for key in keys:
            readers[key].append(job)

    def _watch_sum(self, inequality: Linear) -> None:
        job, readers = len(self._jobs), self._in_sums
        self._watch({}, linear.long_sum, inequality, (), len(inequality.terms))
        self._slack[job] = 0
        for variable, coefficient in inequality.terms.items():
            readers[variable if coefficient > 0 else -variable].append((job, abs(coefficient)))

    def _wake(self) -> None:
        trail, idle, on_rise, in_sums = self.store.trail, self._idle, self._on_rise, self._in_sums
        woken: list[int] = []
        for variable, before, after in trail[self._seen :]:
            woken += self._on_change.get(variable, ())
            if after.size == 1:
                woken += self._on_fix.get(variable, ())
            if after.lo != before.lo:
                woken += on_rise.get(variable, ())
                if variable in in_sums:
                    woken += self._out_of_slack(in_sums[variable], after.lo - before.lo)
            if after.hi != before.hi:
                woken += on_rise.get(-variable, ())
                if -variable in in_sums:
                    woken += self._out_of_slack(in_sums[-variable], before.hi - after.hi)
        for job in woken:
            if (lane := idle[job]) is not None:
                idle[job] = None
                lane.append(job)
        self.store.work += 4 * (len(trail) - self._seen) + len(woken) // 16
        self._seen = len(trail)

    def _out_of_slack(self, readers: list[tuple[int, int]], rise: int) -> list[int]:
        """Undoing gives no slack back, which only makes a job run sooner."""
        slack = self._slack
        for job, weight in readers:
            slack[job] -= weight * rise
        return [job for job, _ in readers if slack[job] < 0]
