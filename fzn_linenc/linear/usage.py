"""Counts what each encoder has added to a formula."""

from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager

from fzn_linenc.sat.formula import Formula


class Usage:
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.uses = Counter[str]()
        self.variables = Counter[str]()
        self.clauses = Counter[str]()
        self.log: list[str] = []  # the encoder of each use, in order

    def mark(self) -> tuple[int, int]:
        return self._formula.variables, self._formula.clauses

    def charge(self, encoder: str, mark: tuple[int, int]) -> None:
        """Count one use of `encoder`, with all that was added since `mark`."""
        self.log.append(encoder)
        self.uses[encoder] += 1
        self.variables[encoder] += self._formula.variables - mark[0]
        self.clauses[encoder] += self._formula.clauses - mark[1]

    @contextmanager
    def of(self, encoder: str) -> Iterator[None]:
        mark = self.mark()
        yield
        self.charge(encoder, mark)
