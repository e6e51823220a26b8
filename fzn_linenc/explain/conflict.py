"""A minimal set of the modeller's constraints that conflict.

A *part* is one source constraint with one set of loop values. Whole source constraints are dropped first,
then single parts. Every core that the oracle returns drops all that it does not need.
"""

from collections.abc import Hashable, Iterator
from typing import Any, NamedTuple

from fzn_linenc.cached import cached
from fzn_linenc.explain.caller import keeps_domain_changes
from fzn_linenc.explain.demands import split
from fzn_linenc.explain.fixed import Fixed, equations, fixed_by, fixed_by_compiler
from fzn_linenc.explain.oracle import Oracle
from fzn_linenc.explain.statements import Origin, Statements, first_few, gathered
from fzn_linenc.flatzinc.model import Annotation, Constraint, Model
from fzn_linenc.options import Options
from fzn_linenc.search.events import Comments
from fzn_linenc.search.task import Task

_ROOM = 8  # lines, beyond which unnamed constraints share theirs
_DRAFT_RATIO = 0.9  # a draft is written when the conflict has shrunk to this share of the last

_STOPPED = "The run stopped early, so some may be spare."
_UNSURE = "Some may be spare: variables without bounds left that open."
_MINIMAL = "Without any one of them, the rest can be met."
_NAMES = ' For names, write constraint :: "name" ...'
# By whether the compiler was given --keep-paths, and -g.
_ADVICE = {
    (False, False): "For lines, loop values and constraints that became domains,"
    f" give minizinc --keep-paths -g.{_NAMES}",
    (False, True): f"For lines and loop values, give minizinc --keep-paths.{_NAMES}",
    (True, False): "MiniZinc turns some bounds and equalities into domains, which always apply;"
    " -g keeps more of them apart.",
    (True, True): "The variables' domains always apply.",
}
_DOMAIN_CHANGE = Annotation("domain_change_constraint")


class Part(NamedTuple):
    origin: Origin
    demands: list[Constraint]
    fixes: Fixed | None  # then this is all that is known of it


def explain(task: Task) -> Comments:
    """The model must be unsatisfiable. Drafts go to the task's channel, in case the run is stopped."""
    conflict = Conflict(task.model)
    if empty := [variable for variable in conflict.background.variables if not variable.domain.size]:
        line = f"No constraint is to blame: the domain of {empty[0].describe()} is empty."
        return Comments("explanation", [line], {"minimal": True, "constraints": [], "fixed": []})
    drafted = len(conflict.parts) / _DRAFT_RATIO + 1
    for _ in conflict.shrink(task.options):
        if len(conflict.members) <= _DRAFT_RATIO * drafted:
            drafted = len(conflict.members)
            task.channel.send(Comments("draft explanation", *conflict.account(_STOPPED)))
    return Comments("explanation", *conflict.account(_MINIMAL if conflict.is_minimal else _UNSURE))


class Conflict:
    """A set of the model's parts that has no solution, shrunk by deletion until it is minimal."""

    def __init__(self, model: Model) -> None:
        self._model, self._statements = model, Statements(model)
        self.background, demands = split(model, self._statements.definitions)
        parts: dict[Hashable, Part] = {}
        for demand, source in sorted(demands, key=lambda demand: demand.source.line):
            fixes = fixed_by(source) if demand is source else None
            origin = Origin(None, "", source) if fixes else self._statements.origin(source)
            parts.setdefault(origin.instance, Part(origin, [], fixes)).demands.append(demand)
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

    def account(self, claim: str) -> tuple[list[str], dict[str, Any]]:
        """As lines and as data."""
        parts = [self.parts[member] for member in self.members]
        origins = [part.origin for part in parts if not part.fixes]
        origins.sort(key=lambda origin: (origin.place.span,) if origin.place else ())
        rows = [
            _row(self._statements.label(group, in_detail=True), group) for group in gathered(origins, _ROOM)
        ]
        rows += [
            _row(f"fixed: {text}", []) for text in equations([part.fixes for part in parts if part.fixes])
        ]
        read = self._statements.read_by([demand for part in parts for demand in part.demands])
        fixed = equations(fixed_by_compiler(self._model, read))

        heading = f"These {len(parts)} constraints conflict. {claim}"
        lines = [heading if len(parts) > 1 else "This constraint cannot be met within the domains."]
        lines += [f"  {row['label']}" for row in rows]
        lines += [f"The conflict may also rest on cells that MiniZinc fixed: {first_few(fixed)}"] * bool(
            fixed
        )
        return lines + self._advice, {"minimal": self.is_minimal, "constraints": rows, "fixed": fixed}

    @cached
    def _advice(self) -> list[str]:
        if self._model.language != "FlatZinc":
            return []
        has_changes = any(_DOMAIN_CHANGE in constraint.annotations for constraint in self._model.constraints)
        return [_ADVICE[any(part.origin.place for part in self.parts), has_changes or keeps_domain_changes()]]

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


def _row(label: str, origins: list[Origin]) -> dict[str, Any]:
    places = [origin.place for origin in origins if origin.place]
    return {
        "label": label,
        "names": list(dict.fromkeys(origin.name for origin in origins if origin.name)),
        "span": places[0].span._asdict() if places else None,
        "loops": [dict(place.loops) for place in places if place.loops],
    }
