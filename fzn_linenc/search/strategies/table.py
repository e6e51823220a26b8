"""The strategies, and which of them a run's options allow."""

from collections.abc import Callable
from importlib import import_module
from typing import Literal, NamedTuple

from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class Size(NamedTuple):
    clauses: int  # of the whole formula
    parts: int  # the problem's variables and constraints
    is_makespan: bool  # it has resources, and one variable for a cost

    def repays_dives(self) -> bool:
        is_dense = self.clauses >= LIMITS.dense_from and self.clauses >= LIMITS.dense_ratio * self.parts
        may_shrink = self.is_makespan and self.clauses >= LIMITS.makespan_from
        return is_dense or may_shrink or self.clauses >= LIMITS.construct_from


class Entry(NamedTuple):
    name: str  # for `--strategy`, `--without` and `-v`
    place: str  # of its class, in this package
    needs: Literal["nothing", "formula", "cores"]
    plays: Literal["before", "after", "always"]  # the first solution
    share: float  # of the work, while it moves neither bound
    is_default: bool = True
    pays: Callable[[Size], bool] = lambda _: True  # or else the formula does better
    is_late: bool = False  # it waits until the others have had a fair try
    unanchored: int = 1  # times its share, once an anchored formula has stalled

    @property
    def kind(self) -> type[Strategy]:
        """Imported at its first turn, which most easy models never give it."""
        module, name = self.place.split(".")
        kind: type[Strategy] = getattr(import_module(f"{__package__}.{module}"), name)
        return kind


# Among equals, the earlier plays first.
STRATEGIES = [
    Entry("construct", "construct.Construct", "nothing", "always", 0.15, pays=Size.repays_dives),
    Entry(
        "relaxation",
        "relaxation.Relaxation",
        "nothing",
        "always",
        0.05,
        pays=lambda size: size.clauses >= LIMITS.relaxation_from,
    ),
    Entry(
        "subproblems",
        "subproblems.Subproblems",
        "nothing",
        "after",
        0.15,
        pays=lambda size: size.clauses >= LIMITS.subproblems_from,
    ),
    Entry("first", "first.First", "formula", "before", 1.0),
    Entry("core", "core.Core", "cores", "after", 0.1),
    Entry("descent", "descent.Descent", "formula", "after", 0.3, unanchored=6),
    Entry("lns", "lns.Lns", "cores", "after", 0.25),
    Entry("bisect", "bisect.Bisect", "formula", "after", 0.3, is_default=False),
]


def allowed(task: Task, size: Size | None = None) -> list[Entry]:
    """Without a `size`, only strategies on the formula play."""
    options = task.options
    table = {entry.name: entry for entry in STRATEGIES}
    if options.fixed_search:
        table["descent"] = table["descent"]._replace(place="descent.PlainDescent")
    asked = "descent" if options.fixed_search and options.strategy == "auto" else options.strategy
    entries = [
        e
        for e in table.values()
        if e.is_default and task.uses(e.name) and (e.pays(size) if size else e.needs != "nothing")
    ]
    # Whatever the size, a formula that keeps its first solution hidden leaves room for dives.
    if size and task.uses("construct") and table["construct"] not in entries:
        entries.append(table["construct"]._replace(plays="before", is_late=True))
    if asked != "auto":
        entries = [e._replace(plays="before") for e in entries if e.plays != "after" and e.name != asked]
        entries += [table[asked]] if size or table[asked].needs != "nothing" else []
    provers = [entry for entry in entries if entry.needs != "nothing" and entry.plays == "after"]
    if not task.is_incremental and (asked == "auto" or table[asked].needs == "cores"):
        if asked != "auto":
            task.warn(f"{task.engine_name} has no assumptions, which {asked} needs; using bisect")
        entries, provers = [entry for entry in entries if entry not in provers], []
    return entries if provers else [*entries, table["bisect"]]
