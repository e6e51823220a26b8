"""One encoding of the problem, loaded into one engine."""

import gc
import time
from collections import Counter
from collections.abc import Sequence

from fzn_linenc.constraints.encode import encode, encode_objective
from fzn_linenc.constraints.report import Report
from fzn_linenc.domain import Domain
from fzn_linenc.errors import LinencError
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.sat.formula import Assignment, Clause, Formula
from fzn_linenc.search.events import Comments, Statistics
from fzn_linenc.search.propagator.branching import Brancher, branchable
from fzn_linenc.search.propagator.callbacks import Callbacks
from fzn_linenc.search.propagator.lazy_sums import LazySums
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS

# Work is counted in propagations, never in seconds, so that runs repeat exactly.
# These are the rough prices of everything else.
_CONFLICT, _CALL, _ASSUMPTION, _DECODED_VARIABLE, _CALLBACK = 150, 500, 4, 8, 15


class Session:
    def __init__(self, task: Task, problem: Problem) -> None:
        self.task, self.problem = task, problem
        self.engine = task.new_engine()
        # The clauses, for as long as another engine may be asked for the first solution.
        self.transcript: list[Clause] | None = [] if task.may_use_kissat else None
        self.formula = Formula(self._load)
        self.work = self.conflicts = 0
        self.recovery = Recovery(problem)
        self._engine_work = self._callback_work = 0
        self._callbacks: Callbacks | None = None

        options = task.options
        if options.fixed_search:
            if not self.engine.takes_propagator:
                raise LinencError(f"--fixed-search needs cadical195 or cadical300, not {self.engine.name}")
            self.problem = problem = branchable(task, problem)
        self.encoding = task.encoding(problem, self.formula, lazy=self.engine.takes_propagator)
        self._report = Report(self.encoding.linear) if options.report else None
        encode(self.encoding, self._report)
        self.encoded_variables = self.formula.variables
        task.log(f"encoded in {self.formula.variables} variables and {self.formula.clauses} clauses")

        asked = {options.encoder, task.objective_encoder if problem.objective else ""} & ENCODERS.keys()
        wants_lazy = any(issubclass(ENCODERS[name], Lazy) for name in asked)
        if wants_lazy and not self.engine.takes_propagator:
            task.warn(f"{self.engine.name} takes no propagator, so lazy encoders are replaced by eager ones")
        self._lazy = LazySums(self.encoding.linear.lazy_sums)
        self._stays_connected = self.engine.takes_propagator and (wants_lazy or bool(self._lazy.sums))
        if self._stays_connected:
            self.transcript = None
        self.follow(Brancher(task, self.encoding) if options.fixed_search else None)
        self.publish("search")

    def _load(self, clauses: list[Clause]) -> None:
        self.engine.add_clauses(clauses)
        if self.transcript is not None:
            self.transcript += clauses
            if len(self.transcript) > LIMITS.longest_transcript:
                self.transcript = None

    def follow(self, brancher: Brancher | None) -> None:
        """Let `brancher` make the decisions, or give them back to the engine. It starts before any call."""
        self.formula.flush()
        if self._callbacks is None and (brancher or self._stays_connected):
            self._callbacks = Callbacks(self._lazy)
            self.engine.connect(self._callbacks)
        if self._callbacks:
            self._callbacks.brancher = brancher
            if brancher:
                self.engine.observe(brancher.literals())
            elif not self._stays_connected:
                self.engine.connect(None)
                self._callbacks = None

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Without a budget, this goes on until there is an answer."""
        self.task.first_call = self.task.first_call or time.monotonic()
        if not self._stays_connected:
            return self._call(assumptions, conflicts)
        stride = max(1, min(LIMITS.conflicts_between_decompositions, self.task.options.decompose_at * 5))
        while conflicts is None or conflicts > 0:
            if self._lazy.decompose_busy(self.task.options.decompose_at):
                self.publish("decomposed sums")
            self.formula.flush()
            self.engine.observe(self._lazy.refresh())
            if (answer := self._call(assumptions, min(stride, conflicts or stride))) is not None:
                return answer
            conflicts = conflicts and conflicts - stride
        return None

    def _call(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        self.formula.flush()
        answer = self.engine.solve(assumptions, conflicts)
        counters = self.engine.counters()
        done = counters.get("propagations", 0) + _CONFLICT * counters.get("conflicts", 0)
        self.work += done - self._engine_work + _CALL + _ASSUMPTION * len(assumptions)
        self._engine_work, self.conflicts = done, counters.get("conflicts", 0)
        if self._callbacks:
            self._callback_work += (spent := _CALLBACK * self._callbacks.take_count())
            self.work += spent
        return answer

    def conflicts_worth(self, work: int) -> int:
        """About how many conflicts the engine gets through in this much work."""
        return work * (self.conflicts + 100) // (self._engine_work + self._callback_work + 100 * 1000) + 1

    def solution(self) -> tuple[list[int], Assignment]:
        """After an answer of True: each variable's value, and the engine's model."""
        model = [0, *self.engine.true_literals()]
        model += range(-len(model), -self.formula.variables - 1, -1)
        values = self.encoding.decode(model)
        self.recovery.complete(values)
        self.work += _DECODED_VARIABLE * len(values) + len(model)
        return values, model

    def encode_objective(self, limit: int) -> Bound:
        self.publish("search")
        before = self.formula.clauses
        at_most = encode_objective(self.encoding, limit, self.task.objective_encoder)
        self.task.log(f"encoded the objective in {self.formula.clauses - before} clauses")
        self.publish("objective")
        return at_most

    def narrow(self, before: Sequence[Domain], after: Sequence[Domain]) -> None:
        """Fix the literals that narrower domains settle."""
        for variable, (old, new) in enumerate(zip(before, after)):
            if (old.lo, old.hi) != (new.lo, new.hi) and self.is_live(variable):
                self.encoding.integer(variable).restrict(Domain.span(new.lo, new.hi))

    def is_live(self, variable: int) -> bool:
        return self.encoding.is_encoded(variable) and self.problem.domains[variable].size > 1

    def publish(self, payer: str = "") -> None:
        """Send the statistics. With a `payer` for the latest clauses, send the report too."""
        if self._report and payer:
            self._report.charge(payer)
            self.task.channel.send(Comments("report", self._report.lines()))
        if self.task.options.statistics:
            self.task.channel.send(Statistics(self._statistics()))

    def retire(self) -> None:
        self.task.counters.update(self.engine.counters())
        self.engine.close()
        if self.formula.clauses > LIMITS.worth_collecting:
            gc.collect()

    def _statistics(self) -> dict[str, int | float | str]:
        task, usage = self.task, self.encoding.linear.usage
        counters = task.counters + Counter(self.engine.counters())
        entries: dict[str, int | float | str] = {
            "initTime": round((task.first_call or time.monotonic()) - task.started, 3),
            "variables": len(task.model.variables),
            "nodes": counters["decisions"],
            "failures": counters["conflicts"],
            "restarts": counters["restarts"],
            "propagations": counters["propagations"],
            "satSolver": self.engine.name,
            "satVariables": self.formula.variables,
            "satClauses": self.formula.clauses,
        }
        for encoder in sorted(usage.uses):
            for measure, counts in (
                ("Constraints", usage.uses),
                ("Variables", usage.variables),
                ("Clauses", usage.clauses),
            ):
                entries[encoder.replace("-", "_") + measure] = counts[encoder]
        if sums := self._lazy.sums:
            entries["lazySums"] = len(sums)
            entries["decomposedSums"] = sum([lazy.decomposed is not None for lazy in sums])
        return entries
