"""A minimal set of the modeller's constraints that conflict.

A *part* is one source constraint with one set of loop values. Whole source constraints are dropped first,
then single parts. Every core that the oracle returns drops all that it does not need.
"""

from collections.abc import Hashable, Iterator
from typing import NamedTuple

from fzn_linenc.explain.demands import split
from fzn_linenc.explain.oracle import Oracle
from fzn_linenc.explain.statements import Origin, Statements, gathered
from fzn_linenc.flatzinc.model import Constraint, Model
from fzn_linenc.options import Options
from fzn_linenc.search.events import Comments
from fzn_linenc.search.task import Task

_ROOM = 8  # lines, beyond which unnamed constraints share theirs
_DRAFT_RATIO = 0.9  # a draft is written when the conflict has shrunk to this share of the last

_STOPPED = "The run stopped early, so some may be spare."
_UNSURE = "Some may be spare: variables without bounds left that open."
_MINIMAL = "Without any one of them, the rest can be met."
_DOMAINS = (
    "MiniZinc turns some bounds and equalities into domains, which always apply; -g keeps more of them apart."
)
_HOW_TO_GET_LINES = (
    "For lines, loop values and constraints that became domains, give minizinc --keep-paths -g."
    ' For names, write constraint :: "name" ...'
)


class Part(NamedTuple):
    origin: Origin
    demands: list[Constraint]


def explain(task: Task) -> list[str]:
    """The model must be unsatisfiable. Drafts go to the task's channel, in case the run is stopped."""
    conflict = Conflict(task.model)
    if empty := [variable for variable in conflict.background.variables if not variable.domain.size]:
        return [f"No constraint is to blame: the domain of {empty[0].describe()} is empty."]
    drafted = len(conflict.parts) / _DRAFT_RATIO + 1
    for _ in conflict.shrink(task.options):
        if len(conflict.members) <= _DRAFT_RATIO * drafted:
            drafted = len(conflict.members)
            task.channel.send(Comments("draft explanation", conflict.lines(_STOPPED)))
    return conflict.lines(_MINIMAL if conflict.is_minimal else _UNSURE)


class Conflict:
    def __init__(self, model: Model) -> None:
        self._statements = Statements(model)
        self.background, demands = split(model, self._statements.definitions)
        parts: dict[Hashable, Part] = {}
        for demand, source in sorted(demands, key=lambda demand: demand.source.line):
            origin = self._statements.origin(source)
            parts.setdefault(origin.instance, Part(origin, [])).demands.append(demand)
        self.parts = list(parts.values())
        self.members = list(range(len(self.parts)))  # the positions of the parts that still conflict
        self.is_minimal = False

    def shrink(self, options: Options) -> Iterator[None]:
        """Yields whenever `members` is a new conflict."""
        oracle = Oracle(self.background, [part.demands for part in self.parts], options)
        self._keep(oracle.core(self.members, known_to_conflict=True) or set(self.members), oracle)
        yield
        statements: dict[Hashable, list[int]] = {}
        for member in self.members:
            origin = self.parts[member].origin
            statements.setdefault(origin.statement if origin.place or origin.name else "", []).append(member)
        if 1 < len(statements) < len(self.members):
            yield from self._drop_spare(sorted(statements.values(), key=len, reverse=True), oracle)
        yield from self._drop_spare([[member] for member in self.members], oracle)
        self.is_minimal = not oracle.unsure

    def lines(self, claim: str) -> list[str]:
        origins = [self.parts[member].origin for member in self.members]
        origins.sort(key=lambda origin: (origin.place.span,) if origin.place else ())
        heading = f"These {len(origins)} constraints conflict. {claim}"
        lines = [heading if len(origins) > 1 else "This constraint cannot be met within the domains."]
        lines += [f"  {self._statements.label(group, in_detail=True)}" for group in gathered(origins, _ROOM)]
        return [*lines, _DOMAINS if any(part.origin.place for part in self.parts) else _HOW_TO_GET_LINES]

    def _drop_spare(self, groups: list[list[int]], oracle: Oracle) -> Iterator[None]:
        """Try without each group. After each success try twice as many at once, for want of good cores."""
        stride = 1
        while groups:
            tried = {member for group in groups[:stride] for member in group}
            core = oracle.core([member for member in self.members if member not in tried])
            if core is not None:
                self._keep(core, oracle)
                groups = [
                    kept for group in groups if (kept := [member for member in group if member in core])
                ]
                stride = max(1, min(2 * stride, len(groups) // 2))
                yield
            elif stride > 1:
                stride //= 2
            else:
                groups = groups[1:]

    def _keep(self, core: set[int], oracle: Oracle) -> None:
        oracle.retire([member for member in self.members if member not in core])
        self.members = [member for member in self.members if member in core]
