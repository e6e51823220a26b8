"""The strategies, and which of them a run's options allow."""

from typing import Literal, NamedTuple

from fzn_linenc.search.strategies.base import FormulaStrategy, Strategy
from fzn_linenc.search.strategies.bisect import Bisect
from fzn_linenc.search.strategies.construct import Construct
from fzn_linenc.search.strategies.core import Core
from fzn_linenc.search.strategies.descent import Descent, PlainDescent
from fzn_linenc.search.strategies.first import First
from fzn_linenc.search.strategies.lns import Lns
from fzn_linenc.search.strategies.relaxation import Relaxation
from fzn_linenc.search.strategies.repair import Repair
from fzn_linenc.search.strategies.subproblems import Subproblems
from fzn_linenc.search.task import Task


class Entry(NamedTuple):
    name: str  # for `--strategy`, `--without` and `-v`
    kind: type[Strategy]
    share: float  # of the work, while it moves neither bound
    plays: Literal["before", "after", "always"]  # the first solution
    is_default: bool = True


# Among equals, the earlier plays first.
STRATEGIES = [
    Entry("construct", Construct, 0.15, "always"),
    Entry("relaxation", Relaxation, 0.05, "always"),
    Entry("subproblems", Subproblems, 0.15, "after"),
    Entry("repair", Repair, 0.05, "always"),
    Entry("first", First, 1.0, "before"),
    Entry("core", Core, 0.1, "after"),
    Entry("descent", Descent, 0.3, "after"),
    Entry("lns", Lns, 0.25, "after"),
    Entry("bisect", Bisect, 0.3, "after", is_default=False),
]


def allowed(task: Task) -> list[Entry]:
    options = task.options
    table = {entry.name: entry for entry in STRATEGIES}
    if options.fixed_search:
        table["descent"] = table["descent"]._replace(kind=PlainDescent)
    asked = "descent" if options.fixed_search and options.strategy == "auto" else options.strategy
    if asked == "auto":
        entries = [entry for entry in table.values() if entry.is_default and task.uses(entry.name)]
    else:
        starters = [
            e._replace(plays="before") for e in table.values() if e.plays != "after" and task.uses(e.name)
        ]
        entries = [*[entry for entry in starters if entry.name != asked], table[asked]]
    provers = {e.name: e.kind for e in entries if issubclass(e.kind, FormulaStrategy) and e.plays == "after"}
    if not task.is_incremental and (asked == "auto" or any(kind.needs_cores for kind in provers.values())):
        if asked != "auto":
            task.warn(f"{task.engine_name} has no assumptions, which {asked} needs; using bisect")
        entries, provers = [entry for entry in entries if entry.name not in provers], {}
    if not task.may_bypass_formula:
        entries = [entry for entry in entries if issubclass(entry.kind, FormulaStrategy)]
    return entries if provers else [*entries, table["bisect"]]
