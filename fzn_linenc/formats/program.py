"""A mixed-integer linear program, as an MPS or LP file states it."""

from dataclasses import dataclass, field
from fractions import Fraction
from math import inf

from fzn_linenc.formats.numbers import Limit

Terms = dict[str, Fraction]  # by the columns' names


@dataclass
class Column:
    line: int  # of its first mention
    lo: Limit = Fraction(0)
    hi: Limit = inf
    is_integer: bool = False
    may_be_zero: bool = False  # whatever its bounds: it is semi-continuous


@dataclass
class Row:
    name: str
    line: int
    terms: Terms = field(default_factory=dict)
    lo: Limit = -inf
    hi: Limit = inf


@dataclass
class Program:
    columns: dict[str, Column] = field(default_factory=dict)
    rows: list[Row] = field(default_factory=list)
    objective: Terms = field(default_factory=dict)
    offset: Fraction = Fraction(0)
    is_maximised: bool = False
    warnings: list[str] = field(default_factory=list)

    def column(self, name: str, line: int) -> Column:
        if name not in self.columns:
            self.columns[name] = Column(line)
        return self.columns[name]
