"""One encoding of a problem, loaded into one engine."""

import gc
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from fzn_linenc.constraints.deferral import Deferral
from fzn_linenc.constraints.encode import encode, encode_objective
from fzn_linenc.constraints.on_demand import worth_deferring
from fzn_linenc.constraints.report import Report
from fzn_linenc.domain import Domain
from fzn_linenc.errors import LinencError
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem.guide import guide_for
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.sat.formula import TRUE, Assignment, Clause, Formula
from fzn_linenc.search.events import Comments
from fzn_linenc.search.propagator.branching import Brancher, branchable
from fzn_linenc.search.propagator.callbacks import Callbacks
from fzn_linenc.search.propagator.lazy_sums import LazySums
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import ASSUMPTION, CALL, CALLBACK, CLAUSE, CONFLICT, VARIABLE
from fzn_linenc.thresholds import LIMITS


class Found(NamedTuple):
    values: list[int]  # of the problem's variables
    model: Assignment


class Session:
    def __init__(self, task: Task, problem: Problem) -> None:
        self._task, options = task, task.options
        self.engine = task.new_engine()
        self.guide = guide_for(problem, task.hints)
        if options.fixed_search:
            if not self.engine.takes_propagator:
                raise LinencError(f"--fixed-search needs cadical195 or cadical300, not {self.engine.name}")
            problem = branchable(problem, self.guide.phases)
        self.problem = problem
        # The clauses, for as long as another engine may be asked for the first solution.
        self.transcript: list[Clause] | None = [] if task.may_use_kissat else None
        self.formula = Formula(self._load)
        self.work = self.conflicts = 0
        self.recovery = Recovery(problem)
        self._engine_work = self._callback_work = 0
        self._callbacks: Callbacks | None = None
        self._restarts = task.hints.restarts if options.fixed_search else None
        self._run, self._run_started = 1, 0  # under those restarts: its number, and the conflicts before it

        self.encoding = task.encoding(problem, self.formula, lazy=self.engine.takes_propagator)
        self._report = Report(self.encoding.linear) if options.report else None
        deferred = worth_deferring(problem) if task.may_defer else {}
        encode(self.encoding, self._report, deferred)
        self._deferral = Deferral(self.encoding, deferred)
        self._found = Found([], ())
        self.encoded_variables = self.formula.variables
        task.log(f"encoded in {self.formula.variables} variables and {self.formula.clauses} clauses")
        if deferred:
            task.note_use("on-demand")
            task.log(f"{len(deferred)} large constraints are encoded on demand")

        asked = {options.encoder, task.objective_encoder if problem.objective else ""} & ENCODERS.keys()
        wants_lazy = any(issubclass(ENCODERS[name], Lazy) for name in asked)
        if wants_lazy and not self.engine.takes_propagator:
            task.warn(f"{self.engine.name} takes no propagator, so lazy encoders are replaced by eager ones")
        linear = self.encoding.linear
        self._lazy = LazySums(linear.lazy_sums)
        self._has_lazy_sums = self.engine.takes_propagator and (wants_lazy or bool(self._lazy.sums))
        linear.allowance = linear.allowance._replace(lazy=self._has_lazy_sums)  # for all that comes later
        if self._has_lazy_sums or deferred:
            self.transcript = None
        if self._restarts:
            self.engine.never_restart()
        self._connect(options.fixed_search)
        self.report("search")

    def _load(self, clauses: list[Clause]) -> None:
        self.engine.add_clauses(clauses)
        if self.transcript is not None:
            self.transcript += clauses
            if len(self.transcript) > LIMITS.longest_transcript:
                self.transcript = None

    def _connect(self, is_fixed: bool) -> None:
        """The external propagator, if lazy sums or a fixed search need it."""
        brancher = Brancher(self.encoding, self.guide.phases, self._task.random) if is_fixed else None
        self.formula.flush()
        if brancher or self._has_lazy_sums:
            self._callbacks = Callbacks(self._lazy)
            self._callbacks.brancher = brancher
            self.engine.connect(self._callbacks)
            if brancher:
                self.engine.observe(brancher.literals())

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Without a budget, this goes on until there is an answer."""
        self._task.start_solving()
        for rounds in count(1):
            started, clauses = self.work, self.formula.clauses
            if not (answer := self._search(assumptions, conflicts)):
                return answer
            model = self.engine.model(self.formula.variables)
            self._found = Found(self.encoding.decode(model), model)
            self.work += VARIABLE * len(self._found.values) + len(model)
            if not (
                self._deferral and self._deferral.refine(self._found.values, (self.work - started) // CLAUSE)
            ):
                return True
            self.work += CLAUSE * (self.formula.clauses - clauses)
            if conflicts is not None:
                conflicts = max(1, conflicts - self.conflicts_worth(self.work - started) // 4)
                if conflicts == 1 and rounds >= LIMITS.fewest_refinements:
                    break
        return None

    def _search(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        while True:
            stride = min(filter(None, (conflicts, self._prepare_sums(), self._until_restart())), default=None)
            answer = self._call(assumptions, stride)
            if answer is not None or stride is None or stride == conflicts:
                return answer
            conflicts = conflicts and conflicts - stride

    def _prepare_sums(self) -> int | None:
        """Returns the conflicts after which the lazy sums want another look."""
        if not self._has_lazy_sums:
            return None
        percent = self._task.options.decompose_at
        if self._lazy.decompose_busy(percent):
            self.report("decomposed sums")
        self.formula.flush()
        self.engine.observe(self._lazy.refresh())
        return max(1, min(LIMITS.conflicts_between_decompositions, percent * 5))

    def _until_restart(self) -> int | None:
        """Each call starts from the root, so the end of a call is a restart."""
        while self._restarts and (cutoff := self._restarts.cutoff(self._run)):
            if (left := self._run_started + cutoff - self.conflicts) > 0:
                return left
            self._run, self._run_started = self._run + 1, self.conflicts
        return None

    def _call(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        self.formula.flush()
        answer = self.engine.solve(assumptions, conflicts)
        counters = self.engine.counters()
        done = counters.get("propagations", 0) + CONFLICT * counters.get("conflicts", 0)
        self.work += done - self._engine_work + CALL + ASSUMPTION * len(assumptions)
        self._engine_work, self.conflicts = done, counters.get("conflicts", 0)
        if self._callbacks:
            self._callback_work += (spent := CALLBACK * self._callbacks.take_count())
            self.work += spent
        return answer

    def conflicts_worth(self, work: int) -> int:
        """About how many conflicts the engine gets through in this much work."""
        return work * (self.conflicts + 100) // (self._engine_work + self._callback_work + 100 * 1000) + 1

    def work_of(self, conflicts: int) -> int:
        return conflicts * 10**6 // self.conflicts_worth(10**6)

    def solution(self) -> Found:
        """After an answer of True."""
        self.recovery.complete(self._found.values)
        return self._found

    def pins(self, values: Iterable[tuple[int, int]]) -> list[int]:
        """Literals that give each variable its value."""
        integer = self.encoding.integer
        return [literal for x, value in values for literal in integer(x).pin(value) if literal != TRUE]

    def prefer(self, values: Mapping[int, int]) -> None:
        """Try these values first."""
        self.engine.prefer(self.encoding.phases(values))

    def encode_objective(self, limit: int) -> Bound:
        self.report("search")
        before = self.formula.clauses
        at_most = encode_objective(self.encoding, limit, self._task.objective_encoder)
        self._task.log(f"encoded the objective in {self.formula.clauses - before} clauses")
        self.report("objective")
        return at_most

    def narrow(self, before: Sequence[Domain], after: Sequence[Domain]) -> None:
        """Fix the literals that narrower domains settle."""
        for variable, (old, new) in enumerate(zip(before, after)):
            if old is not new and self.encoding.is_live(variable):
                integer = self.encoding.integer(variable)
                integer.restrict(
                    new if integer.labelled and not integer.wide else Domain.span(new.lo, new.hi)
                )

    def require(self, implied: Linear) -> None:
        """Add a constraint that the others imply, if its variables have forms that suit a sum."""
        if all(map(self.encoding.is_summable, implied.terms)):
            before = self.formula.clauses
            self.encoding.post(self.encoding.terms(implied.terms), implied.relation, implied.bound)
            self.work += CLAUSE * (self.formula.clauses - before)

    def counters(self) -> dict[str, int]:
        counters = self.engine.counters()
        return {**counters, "restarts": self._run - 1} if self._restarts else counters

    def report(self, payer: str) -> None:
        """Send the report, with the latest clauses on the row of `payer`."""
        if self._report:
            self._report.charge(payer)
            self._task.channel.send(Comments("report", self._report.lines()))

    def retire(self) -> None:
        self._task.counters.update(self.counters())
        self.engine.close()
        if self.formula.clauses > LIMITS.worth_collecting:
            gc.collect()
