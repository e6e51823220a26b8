"""What each of the model's constraints cost in one encoding. A shared literal counts where first needed."""

from collections import Counter
from dataclasses import dataclass, field

from fzn_linenc.flatzinc.model import Constraint, plain_text, source_place
from fzn_linenc.linear.encoders.lazy import Lazy
from fzn_linenc.linear.linearizer import Linearizer

Payer = Constraint | str | None  # None for a constraint that presolve made

_MOST_LAZY_LINES = 3


@dataclass
class Cost:
    payer: Payer
    variables: int = 0
    clauses: int = 0
    encoders: Counter[str] = field(default_factory=Counter)  # how many sums each took


class Report:
    """Attributes the variables and clauses of a formula to the model's constraints, as they are added."""

    def __init__(self, linear: Linearizer) -> None:
        self._linear = linear
        self._costs: dict[int | str, Cost] = {}
        self._mark = (*linear.usage.mark(), 0, 0)
        self._lazy_sums: dict[str, list[Lazy]] = {}  # by what the modeller calls their constraint

    @property
    def costs(self) -> list[Cost]:
        return list(self._costs.values())

    def charge(self, payer: Payer) -> None:
        """Put all that was added since the last call on one payer."""
        linear, (variables, clauses, uses, lazy_sums) = self._linear, self._mark
        self._mark = (*linear.usage.mark(), len(linear.usage.log), len(linear.lazy_sums))
        if self._mark != (variables, clauses, uses, lazy_sums):
            cost = self._costs.setdefault(payer if isinstance(payer, str) else id(payer), Cost(payer))
            cost.variables += self._mark[0] - variables
            cost.clauses += self._mark[1] - clauses
            cost.encoders.update(linear.usage.log[uses:])
            if added := linear.lazy_sums[lazy_sums:]:
                self._lazy_sums.setdefault(_title(payer), []).extend(added)

    def lines(self) -> list[str]:
        """What a search's encoding has that the exported formula lacks."""
        lines = []
        if bound := self._costs.get("objective"):
            encoders = "+".join(sorted(bound.encoders))
            by = f" by {encoders}" if encoders else ""
            lines.append(f"The search bounds the objective{by}, in {bound.clauses} more clauses.")
        groups = sorted(self._lazy_sums.items(), key=lambda group: -len(group[1]))
        if len(groups) > _MOST_LAZY_LINES:
            others = [lazy for _, sums in groups[_MOST_LAZY_LINES - 1 :] for lazy in sums]
            groups[_MOST_LAZY_LINES - 1 :] = [("the rest", others)]
        for title, sums in groups:
            decomposed = sum([lazy.decomposed is not None for lazy in sums])
            encoders = "+".join(sorted({lazy.name for lazy in sums}))
            lines.append(
                f"Lazy in the search: {title}, by {encoders} ({decomposed} of {len(sums)} decomposed)."
            )
        return lines


def _title(payer: Payer) -> str:
    if not isinstance(payer, Constraint):
        return payer or "shared sums"
    place, name = source_place(payer.annotations), payer.given_name()
    return plain_text(str(place.span) if place else f'"{name}"' if name else "unnamed constraints")
