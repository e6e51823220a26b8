"""A small problem in an engine of its own, with the default encoders and none of a session's extras."""

from collections.abc import Mapping, Sequence

from fzn_linenc.constraints.context import Encoding
from fzn_linenc.constraints.encode import encode
from fzn_linenc.constraints.forms import Forms
from fzn_linenc.linear.linearizer import Linearizer
from fzn_linenc.linear.settings import Settings
from fzn_linenc.problem.problem import Problem
from fzn_linenc.problem.recover import Recovery
from fzn_linenc.sat import pysat_engines
from fzn_linenc.sat.formula import Formula
from fzn_linenc.search.work import CLAUSE, CONFLICT


class Sketch:
    def __init__(self, problem: Problem, seed: int) -> None:
        self._engine = pysat_engines.create(pysat_engines.DEFAULT, seed)
        self.formula = Formula(self._engine.add_clauses)
        self.encoding = Encoding(problem, Forms(problem, "auto", ""), Linearizer(self.formula, Settings()))
        encode(self.encoding)
        self._recovery = Recovery(problem)
        self._decoding = 0

    @property
    def conflicts(self) -> int:
        return self._engine.counters()["conflicts"]

    @property
    def work(self) -> int:
        searching = self._engine.counters()["propagations"] + CONFLICT * self.conflicts
        return CLAUSE * self.formula.clauses + searching + self._decoding

    def prefer(self, values: Mapping[int, int]) -> None:
        self.formula.flush()
        self._engine.prefer(self.encoding.phases(values))

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        self.formula.flush()
        return self._engine.solve(assumptions, conflicts)

    def solution(self) -> list[int]:
        """After True. Later calls search near it."""
        model = self._engine.model(self.formula.variables)
        values = self.encoding.decode(model)
        self._recovery.complete(values)
        self._engine.prefer(model[1:])
        self._decoding += CLAUSE * len(values) + len(model)
        return values

    def close(self) -> None:
        self._engine.close()
