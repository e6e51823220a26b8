"""Runs the rules whose variables have changed, until none has more to say."""

from collections import defaultdict, deque
from collections.abc import Iterable
from typing import Any

from fzn_linenc.domain import Domain
from fzn_linenc.problem.kinds import Constraint, Element, Linear, opposite_terms
from fzn_linenc.propagation.linear import long_sum
from fzn_linenc.propagation.rules import RULES, Rule
from fzn_linenc.propagation.store import Store
from fzn_linenc.thresholds import LIMITS


class Network:
    """A *job* is a rule with its subject. Each is due when it is added."""

    def __init__(self, domains: Iterable[Domain]) -> None:
        self.store = Store(domains)
        self.size = 0  # the work of running every job once
        self._jobs: list[tuple[Rule, Any, int]] = []  # with its cost
        self._is_due: list[bool] = []
        self._quick, self._slow = deque[int](), deque[int]()
        self._lanes: list[deque[int]] = []  # slow jobs wait until the quick ones are done
        self._on_change = defaultdict[int, list[int]](list)
        self._on_fix = defaultdict[int, list[int]](list)
        self._on_rise = defaultdict[int, list[tuple[int, int]]](list)  # by literal: a job and a weight
        self._slack: dict[int, int] = {}  # how far the sum of each long job may rise unseen
        self._seen = 0  # of the trail

    def add(self, constraint: Constraint) -> None:
        if isinstance(constraint, Linear):
            terms = constraint.terms
            if constraint.relation == "!=":
                self.watch_fixed(RULES[Linear], constraint, terms, len(terms))
                return
            if len(terms) > LIMITS.long_sum:
                self._watch_sum(constraint)
                if constraint.relation == "=":
                    self._watch_sum(Linear(opposite_terms(terms), "<=", -constraint.bound))
                return
        variables = tuple(constraint.variables())
        cost = 2 if isinstance(constraint, Element) else len(variables)  # its rule counts the live cells
        self.watch(RULES[type(constraint)], constraint, variables, cost)

    def watch(self, rule: Rule, subject: Any, variables: Iterable[int], cost: int) -> None:
        job, readers = self._new_job(rule, subject, cost), self._on_change
        for variable in variables:
            readers[variable].append(job)

    def watch_fixed(self, rule: Rule, subject: Any, variables: Iterable[int], cost: int) -> None:
        job = self._new_job(rule, subject, cost)
        for variable in variables:
            self._on_fix[variable].append(job)

    def run(self, work: int) -> bool:
        """Whether a fixpoint was reached within that much more work. After `Infeasible`, call `undo`."""
        store, jobs, is_due, quick, slow = self.store, self._jobs, self._is_due, self._quick, self._slow
        trail, limit = store.trail, store.work + work
        while True:
            if self._seen < len(trail):
                self._wake()
            if not (quick or slow):
                return True
            if store.work > limit:
                return False
            job = (quick or slow).popleft()
            is_due[job] = False
            rule, subject, cost = jobs[job]
            store.work += cost
            if (slack := rule(store, subject)) is not None:
                self._slack[job] = slack

    def undo(self, mark: int) -> None:
        """Go back to a fixpoint, at which the trail had this length."""
        self.store.undo(mark)
        self._seen = mark
        for lane in self._quick, self._slow:
            while lane:
                self._is_due[lane.pop()] = False

    def _new_job(self, rule: Rule, subject: Any, cost: int) -> int:
        job, lane = len(self._jobs), self._quick if cost <= LIMITS.long_sum else self._slow
        self._jobs.append((rule, subject, cost + 1))
        self.size += cost + 1
        self._is_due.append(True)
        self._lanes.append(lane)
        lane.append(job)
        return job

    def _watch_sum(self, inequality: Linear) -> None:
        job = self._new_job(long_sum, inequality, len(inequality.terms))
        self._slack[job] = 0
        for variable, coefficient in inequality.terms.items():
            self._on_rise[variable if coefficient > 0 else -variable].append((job, abs(coefficient)))

    def _wake(self) -> None:
        trail, is_due, lanes, on_rise = self.store.trail, self._is_due, self._lanes, self._on_rise
        for variable, before, after in trail[self._seen :]:
            woken = self._on_change.get(variable, [])
            if after.size == 1 and variable in self._on_fix:
                woken = woken + self._on_fix[variable]
            if variable in on_rise and after.lo != before.lo:
                woken = woken + self._out_of_slack(on_rise[variable], after.lo - before.lo)
            if -variable in on_rise and after.hi != before.hi:
                woken = woken + self._out_of_slack(on_rise[-variable], before.hi - after.hi)
            self.store.work += 2 + len(woken) // 16
            for job in woken:
                if not is_due[job]:
                    is_due[job] = True
                    lanes[job].append(job)
        self._seen = len(trail)

    def _out_of_slack(self, readers: list[tuple[int, int]], rise: int) -> list[int]:
        """Undoing gives no slack back, which only makes a job run sooner."""
        slack = self._slack
        for job, weight in readers:
            slack[job] -= weight * rise
        return [job for job, _ in readers if slack[job] < 0]
