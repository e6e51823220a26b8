"""Says whether some parts of a model conflict.

One engine holds the guarded model, and each question is a set of assumptions. Selectors hide a conflict
from presolve, and some, such as too many pigeons for their holes, take an engine ages. So a question
that outlasts its budget goes to an ordinary search on those parts alone. So do all questions,
if presolve refutes the model and the guarded formula turns out large.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache

from fzn_linenc.constraints.encode import build
from fzn_linenc.errors import TooLargeError
from fzn_linenc.explain.demands import Background
from fzn_linenc.explain.guards import guard
from fzn_linenc.flatzinc.model import Constraint, Model
from fzn_linenc.options import Options
from fzn_linenc.presolve.pipeline import presolve
from fzn_linenc.sat import pysat_engines
from fzn_linenc.sat.engine import Engine
from fzn_linenc.sat.formula import Clause, Formula
from fzn_linenc.search.driver import Search
from fzn_linenc.search.events import Bound, Event, Solution
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS

_INHERITED = ("seed", "encoder", "int_encoding", "sorter", "grouping", "base", "without", "memory_limit")


class Oracle:
    """Parts are known by their positions. It is also the channel of its own searches."""

    def __init__(self, background: Background, parts: list[list[Constraint]], options: Options) -> None:
        self.unsure = False  # some question had no answer, as variables without bounds left it open
        self._background, self._parts = background, parts
        self._options = Options(**{name: getattr(options, name) for name in _INHERITED})
        self._budget = LIMITS.explanation_conflicts
        self._solved = False
        self._engine: Engine | None = None
        self._literals: list[int] = []
        with suppress(TooLargeError):
            self._load()

    def core(self, chosen: list[int], known_to_conflict: bool = False) -> set[int] | None:
        """Some of the chosen parts that conflict, or None if they do not."""
        if self._engine:
            answer = self._engine.solve([self._literals[part] for part in chosen], self._budget)
            if answer:
                return None
            if answer is not None:
                blamed = set(self._engine.core())
                return {part for part in chosen if self._literals[part] in blamed}
        return set(chosen) if known_to_conflict or self._conflict_alone(chosen) else None

    def retire(self, parts: list[int]) -> None:
        """No later question will have these parts."""
        if self._engine:
            self._engine.add_clauses([(-self._literals[part],) for part in parts])

    def send(self, event: Event) -> None:
        self._solved |= isinstance(event, Solution)

    def receive(self) -> list[Solution | Bound]:
        return []

    def _task(self, model: Model) -> Task:
        return Task(model, self._options, self)

    def _load(self) -> None:
        model, selectors = guard(self._background, self._parts)
        task = self._task(model)
        presolved = presolve(model, task.request(selectors))
        if presolved.problem is None or presolved.assumed:  # a core under assumed bounds proves nothing
            return
        engine = pysat_engines.create(pysat_engines.DEFAULT, 0)
        is_obvious = cache(lambda: self._is_refuted_by_presolve(self._alone(range(len(self._parts)))))

        def load(clauses: list[Clause]) -> None:
            if formula.clauses > LIMITS.explanation_clauses and is_obvious():
                raise TooLargeError("presolve answers sooner than this formula is built")
            engine.add_clauses(clauses)

        formula = Formula(load)
        encoding = build(presolved.problem, formula, self._options)
        self._literals = [encoding.literal(presolved.problem.representative[s.number]) for s in selectors]
        formula.flush()
        if engine.solve([-literal for literal in self._literals], self._budget):
            self._engine = engine

    def _alone(self, chosen: Iterable[int]) -> Task:
        return self._task(self._background.model([demand for part in chosen for demand in self._parts[part]]))

    @staticmethod
    def _is_refuted_by_presolve(task: Task) -> bool:
        presolved = presolve(task.model, task.request())
        return presolved.problem is None and not presolved.assumed

    def _conflict_alone(self, chosen: list[int]) -> bool:
        """The engine's budget shrinks while presolve gives the answers, and grows while a search must."""
        task = self._alone(chosen)
        if self._is_refuted_by_presolve(task):
            self._budget = self._budget // 2 + 1
            return True
        self._budget *= 2
        self._solved = False
        conflicts = Search(task).run() == "unsatisfiable"
        self.unsure |= not conflicts and not self._solved
        return conflicts
