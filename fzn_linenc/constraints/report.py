"""What each of the model's constraints cost. A shared literal counts where it was first needed."""

from dataclasses import dataclass, field

from fzn_linenc.flatzinc.model import Constraint
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Linearizer


@dataclass
class _Row:
    label: str
    variables: int = 0
    clauses: int = 0
    encoders: set[str] = field(default_factory=set)
    lazy_sums: list[Lazy] = field(default_factory=list)

    def method(self) -> str:
        decomposed = sum([lazy.decomposed is not None for lazy in self.lazy_sums])
        note = f" ({decomposed} of {len(self.lazy_sums)} decomposed)" if self.lazy_sums else ""
        return ("+".join(sorted(self.encoders)) or "native") + note


class Report:
    def __init__(self, linear: Linearizer) -> None:
        self._linear = linear
        self._rows: dict[int | str, _Row] = {}
        self._mark = (0, 0, 0, 0)

    def charge(self, payer: Constraint | str | None) -> None:
        """Put all that was added since the last call on one row."""
        linear, (variables, clauses, uses, lazy_sums) = self._linear, self._mark
        self._mark = (*linear.usage.mark(), len(linear.usage.log), len(linear.lazy_sums))
        if self._mark != (variables, clauses, uses, lazy_sums):
            payer = payer or "objective"
            key = payer if isinstance(payer, str) else id(payer)
            if key not in self._rows:
                self._rows[key] = _Row(payer if isinstance(payer, str) else payer.describe())
            row = self._rows[key]
            row.variables += self._mark[0] - variables
            row.clauses += self._mark[1] - clauses
            row.encoders.update(linear.usage.log[uses:])
            row.lazy_sums += linear.lazy_sums[lazy_sums:]

    def lines(self) -> list[str]:
        rows = sorted(self._rows.values(), key=lambda row: -row.clauses)
        table = [("clauses", "variables", "encoder", "constraint")]
        table += [(str(row.clauses), str(row.variables), row.method(), row.label) for row in rows]
        table.append((str(self._mark[1]), str(self._mark[0]), "", "total"))
        width = max([len(method) for _, _, method, _ in table])
        return [
            f"{clauses:>10} {variables:>10}  {method:{width}}  {label}"
            for clauses, variables, method, label in table
        ]
