"""The engine's external propagator. It keeps the trail, and passes it to the lazy sums and the brancher.

CaDiCaL's rules, which this and its users keep:
- only observed variables are reported, and only they may appear in inferences, reasons and decisions;
- a decision is unassigned;
- a variable must be observed between calls, and before the engine has simplified it away;
- a reason holds the inferred literal, and literals that were false before it;
- new variables and encodings are added between calls, never from a callback.
"""

from fzn_linenc.search.propagator.branching import Brancher
from fzn_linenc.search.propagator.lazy_sums import LazySums


class Callbacks:
    """Mirrors the SAT solver's trail of observed literals. The method names are python-sat's."""

    def __init__(self, sums: LazySums) -> None:
        self.brancher: Brancher | None = None
        self._sums = sums
        self._true: set[int] = set()
        self._trail: list[int] = []
        self._levels: list[int] = []  # where each decision level starts on the trail
        self._late_facts: list[int] = []  # CaDiCaL 1.9.5 reports a root fact once, at any level
        self._violated: list[int] = []
        self._count = 0

    def take_count(self) -> int:
        """The assignments undone and terms visited since the last call, as a measure of work."""
        count = self._count + self._sums.visits // 4
        self._count = self._sums.visits = 0
        return count

    def on_assignment(self, literal: int, fixed: bool) -> None:
        if literal not in self._true:
            self._true.add(literal)
            self._trail.append(literal)
        if fixed and self._levels:
            self._late_facts.append(literal)

    def on_new_level(self) -> None:
        self._levels.append(len(self._trail))

    def on_backtrack(self, level: int) -> None:
        if level >= len(self._levels):
            return
        size = self._levels[level]
        undone = self._trail[size:]
        del self._levels[level:], self._trail[size:]
        self._true.difference_update(undone)
        self._count += len(undone)
        self._sums.undo(size)
        if self.brancher:
            self.brancher.undo(size, undone)
        facts, self._late_facts = self._late_facts, []
        for literal in facts:
            self.on_assignment(literal, True)

    def propagate(self) -> list[int]:
        return self._sums.propagate(self._trail, self._true)

    def provide_reason(self, literal: int) -> list[int]:
        return self._sums.explain(literal)

    def decide(self) -> int:
        literal = self.brancher.decide(self._trail, self._true) if self.brancher else 0
        return 0 if literal in self._true or -literal in self._true else literal

    def check_model(self, model: list[int]) -> bool:
        self._violated = self._sums.violated_clause(set(model))
        return not self._violated

    def add_clause(self) -> list[int]:
        clause, self._violated = self._violated, []
        return clause
