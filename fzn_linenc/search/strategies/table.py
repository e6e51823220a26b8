"""The strategies, and which of them a run's options allow."""

from importlib import import_module
from typing import Literal, NamedTuple

from fzn_linenc.search.strategies.base import Strategy
from fzn_linenc.search.task import Task
from fzn_linenc.thresholds import LIMITS


class Entry(NamedTuple):
    name: str  # for `--strategy`, `--without` and `-v`
    place: str  # of its class, in this package
    needs: Literal["nothing", "kernel", "formula", "cores"]
    plays: Literal["before", "after", "always"]  # the first solution
    share: float  # of the work, while it moves neither bound
    bonus: float = 0  # on that share, for a while after each better solution
    is_default: bool = True
    wait: int = 0  # the debt that it starts with

    @property
    def needs_formula(self) -> bool:
        return self.needs in ("formula", "cores")

    @property
    def kind(self) -> type[Strategy]:
        """Imported at its first turn, which most easy models never give it."""
        module, name = self.place.split(".")
        kind: type[Strategy] = getattr(import_module(f"{__package__}.{module}"), name)
        return kind


# Among equals, the earlier plays first.
STRATEGIES = [
    Entry("kernel", "kernel.Complete", "kernel", "always", 0.55),
    Entry("routes", "structures.Routes", "kernel", "always", 0.05, 3),
    Entry("shops", "structures.Shops", "kernel", "always", 0.05, 3),
    Entry("lns", "kernel.Neighbourhoods", "kernel", "after", 0.12, 0.5),
    Entry("local-search", "local_search.LocalSearch", "kernel", "always", 0.03, 1.2),
    Entry("relaxation", "relaxation.Relaxation", "nothing", "always", 0.05),
    Entry("first", "first.First", "formula", "before", 0.45),
    Entry("core", "core.Core", "cores", "after", 0.1),
    Entry("descent", "descent.Descent", "formula", "after", 0.3),
    Entry("lns", "lns.Lns", "cores", "after", 0.25),
    Entry("bisect", "bisect.Bisect", "formula", "after", 0.3, is_default=False),
]


def lineups(task: Task) -> list[list[Entry]]:
    """Each plays until the bounds are closed, unless the kernel declines the problem or gives it up."""
    asked = task.options.strategy
    in_kernel = [
        e for e in STRATEGIES if e.needs == "kernel" and (task.config.uses(e.name) or e.name == asked)
    ]
    if not task.config.uses_kernel:
        return [_on_formula(task, [])]
    complete, is_forced = in_kernel[:1], not task.config.may_bypass_formula
    if task.options.fixed_search or (is_forced and asked == "descent"):
        first = complete if asked in ("auto", "kernel", "descent") else []
    elif asked == "kernel" or (is_forced and asked == "auto"):
        first = [entry for entry in in_kernel if not is_forced or entry.name in ("kernel", "lns")]
    elif chosen := [entry for entry in in_kernel if entry.name == asked]:
        first = [chosen[0]._replace(share=1), complete[0]._replace(share=0.05)]
    else:
        first = [] if is_forced else _on_formula(task, in_kernel)
    return [first, _on_formula(task, [])]


def _on_formula(task: Task, in_kernel: list[Entry]) -> list[Entry]:
    """With `--strategy`, the others play only until the first solution."""
    options = task.options
    table = {entry.name: entry for entry in STRATEGIES if entry.needs != "kernel"}
    if options.fixed_search:
        table["descent"] = table["descent"]._replace(place="descent.PlainDescent")
    asked = options.strategy if options.strategy in table else "descent" if options.fixed_search else None
    taken = {entry.name for entry in in_kernel}
    entries = in_kernel + [
        entry._replace(wait=LIMITS.kernel_head_start * bool(in_kernel) * entry.needs_formula)
        for entry in table.values()
        if entry.is_default and task.config.uses(entry.name) and entry.name not in taken
        if entry.needs_formula or task.config.may_bypass_formula
    ]
    if asked:
        entries = [*[e._replace(plays="before") for e in entries if e.plays != "after"], table[asked]]
    provers = [entry for entry in entries if entry.needs_formula and entry.plays == "after"]
    if not task.config.is_incremental and (not asked or table[asked].needs == "cores"):
        if asked:
            task.warn(f"{task.config.engine_name} has no assumptions, which {asked} needs; using bisect")
        entries, provers = [entry for entry in entries if entry not in provers], []
    return entries if provers else [*entries, table["bisect"]]
