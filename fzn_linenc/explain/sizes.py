"""The size of a model's formula, by source constraint. The supervisor holds this, so it imports little."""

from typing import Literal, NamedTuple

from fzn_linenc.flatzinc.places import Span

MOST_ROWS = 14  # with the lines around them, they fit on a screen of 24

Kind = Literal["constraint", "objective", "other"]


class Row(NamedTuple):
    label: str
    kind: Kind
    span: Span | None
    name: str  # the first that the modeller gave it, if any
    clauses: int
    variables: int
    encoders: dict[str, int]  # how many sums each took


class Sizes(NamedTuple):
    rows: list[Row]  # largest first
    notes: list[str]
    sources: dict[str, str]  # the text of each file that a span names, if it could be read

    @property
    def clauses(self) -> int:
        return sum(row.clauses for row in self.rows)

    @property
    def variables(self) -> int:
        return sum(row.variables for row in self.rows)

    def share(self, clauses: int) -> str:
        return f"{clauses / self.clauses:.1%}"

    def lines(self) -> list[str]:
        """The largest rows, and always the objective's."""
        shown, hidden = self.rows, []
        if len(shown) > MOST_ROWS:
            ranked = sorted(shown, key=lambda row: row.kind != "objective")
            shown = sorted(ranked[: MOST_ROWS - 1], key=lambda row: -row.clauses)
            hidden = ranked[MOST_ROWS - 1 :]
        cells = [(row.clauses, row.variables, "+".join(row.encoders) or "-", row.label) for row in shown]
        if hidden:
            rest = sum(row.clauses for row in hidden), sum(row.variables for row in hidden)
            cells.append((*rest, "", f"{len(hidden)} smaller ones, which --report-file lists"))
        cells.append((self.clauses, self.variables, "", "total"))
        table = [("clauses", "share", "variables", "encoders", "constraint")]
        table += [(str(size), self.share(size), str(count), by, label) for size, count, by, label in cells]
        width = max(len(line[3]) for line in table)
        return [
            *["{:>8} {:>6} {:>9}  {:{width}}  {}".format(*line, width=width) for line in table],
            *self.notes,
        ]
