"""One encoding of a problem, loaded into one engine."""

import gc
from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from fzn_linenc.constraints.deferral import Deferral, worth_deferring
from fzn_linenc.constraints.encode import build, encode_objective
from fzn_linenc.domain import Domain
from fzn_linenc.errors import LinencError
from fzn_linenc.linear.encoders import ENCODERS
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Bound
from fzn_linenc.problem.guide import guide_for
from fzn_linenc.problem.kinds import Linear
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.sat import pysat_engines
from fzn_linenc.sat.engine import Engine
from fzn_linenc.sat.formula import TRUE, Assignment, Clause, Formula
from fzn_linenc.search.events import Comments
from fzn_linenc.search.propagator.branching import Brancher, branchable
from fzn_linenc.search.propagator.steering import Steering
from fzn_linenc.search.task import Task
from fzn_linenc.search.work import ASSUMPTION, CALL, CALLBACK, CLAUSE, CONFLICT, VARIABLE
from fzn_linenc.thresholds import LIMITS


class Found(NamedTuple):
    values: list[int]  # of the problem's variables
    model: Assignment


class Session:
    """Answers SAT calls on the formula of one problem, and counts their work.

    Constraints may be left out until a model breaks them, but an answer of True always meets them all.
    """

    def __init__(self, task: Task, problem: Problem) -> None:
        self._task, options = task, task.options
        self.engine = _new_engine(task)
        self.guide = guide_for(problem, task.hints)
        if options.fixed_search:
            if not self.engine.takes_propagator:
                raise LinencError(f"--fixed-search needs cadical195 or cadical300, not {self.engine.name}")
            problem = branchable(problem, self.guide.phases)
        deferred = worth_deferring(problem) if task.config.may_defer else {}
        # The clauses, for as long as Kissat may be asked for the first solution.
        self.transcript: list[Clause] | None = [] if task.config.may_use_kissat and not deferred else None
        self.formula = Formula(self._load)
        self.work = self.conflicts = 0
        self._engine_work = self._callback_work = 0
        self.encoding = build(
            problem, self.formula, options, lazy=self.engine.takes_propagator, deferred=deferred
        )
        self._deferral = Deferral(self.encoding, deferred)
        self._recovery, self._found = Recovery(problem), Found([], ())
        self.encoded_variables = self.formula.variables
        task.log(f"encoded in {self.formula.variables} variables and {self.formula.clauses} clauses")
        if deferred:
            task.note_use("on-demand")
            task.log(f"{len(deferred)} large constraints are encoded on demand")
        self._steering = self._steer()
        self.report("search")

    def _load(self, clauses: list[Clause]) -> None:
        self.engine.add_clauses(clauses)
        if self.transcript is not None:
            self.transcript += clauses
            if len(self.transcript) > LIMITS.longest_transcript:
                self.transcript = None

    def _steer(self) -> Steering | None:
        """The external propagator slows the engine, so only lazy sums or a fixed search connect it."""
        task, options, engine, linear = self._task, self._task.options, self.engine, self.encoding.linear
        asked = {options.encoder, options.cost_encoder if self.encoding.problem.objective else ""}
        wants_lazy = any(issubclass(ENCODERS[name], Lazy) for name in asked & ENCODERS.keys())
        if wants_lazy and not engine.takes_propagator:
            task.warn(f"{engine.name} takes no propagator, so lazy encoders are replaced by eager ones")
        is_lazy = engine.takes_propagator and (wants_lazy or bool(linear.lazy_sums))
        linear.allowance = linear.allowance._replace(lazy=is_lazy)  # for all that is encoded later
        if is_lazy:
            self.transcript = None
        if options.fixed_search:
            brancher = Brancher(self.encoding, self.guide.phases, task.random)
            return Steering(engine, self.encoding, brancher, task.hints.restarts)
        return Steering(engine, self.encoding, None, None) if is_lazy else None

    def solve(self, assumptions: Sequence[int] = (), conflicts: int | None = None) -> bool | None:
        """Without a budget, this goes on until there is an answer."""
        self._task.tally.start_solving()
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
        percent = self._task.options.decompose_at
        while steering := self._steering:
            if steering.sums.decompose_busy(percent):
                self.report("decomposed sums")
            pauses = conflicts, steering.prepare_sums(percent), steering.until_restart(self.conflicts)
            stride = min(filter(None, pauses), default=None)
            answer = self._call(assumptions, stride)
            if answer is not None or stride is None or stride == conflicts:
                return answer
            conflicts = conflicts and conflicts - stride
        return self._call(assumptions, conflicts or None)

    def _call(self, assumptions: Sequence[int], conflicts: int | None) -> bool | None:
        self.formula.flush()
        answer = self.engine.solve(assumptions, conflicts)
        counters = self.engine.counters()
        done = counters.get("propagations", 0) + CONFLICT * counters.get("conflicts", 0)
        self.work += done - self._engine_work + CALL + ASSUMPTION * len(assumptions)
        self._engine_work, self.conflicts = done, counters.get("conflicts", 0)
        if self._steering:
            self._callback_work += (spent := CALLBACK * self._steering.callbacks.take_count())
            self.work += spent
        return answer

    def conflicts_worth(self, work: int) -> int:
        """About how many conflicts the engine gets through in this much work."""
        return work * (self.conflicts + 100) // (self._engine_work + self._callback_work + 100 * 1000) + 1

    def work_of(self, conflicts: int) -> int:
        return conflicts * 10**6 // self.conflicts_worth(10**6)

    def solution(self) -> Found:
        assert self._found.model, "some call has answered True"
        self._recovery.complete(self._found.values)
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
        at_most = encode_objective(self.encoding, limit)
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
        return self.engine.counters() | (self._steering.counters() if self._steering else {})

    def report(self, payer: str) -> None:
        """Send the report, with the latest clauses on the row of `payer`."""
        if self._task.options.report and (report := self.encoding.report):
            report.charge(payer)
            self._task.channel.send(Comments("report", report.lines()))

    def retire(self) -> None:
        self._task.tally.retired.update(self.counters())
        self.engine.close()
        if self.formula.clauses > LIMITS.worth_collecting:
            gc.collect()


def _new_engine(task: Task) -> Engine:
    if task.options.sat_command:
        from fzn_linenc.sat.external import ExternalEngine

        return ExternalEngine(task.options.sat_command, task.scratch_folder)
    return pysat_engines.create(task.config.engine_name, task.options.seed % (1 << 30))
