"""Gathers FlatZinc constraints into the modeller's own, and says in one line what each of those is."""

import re
from collections import Counter
from collections.abc import Hashable, Iterable
from typing import NamedTuple

from fzn_linenc.explain import folding
from fzn_linenc.explain.helpers import find_definitions, reached
from fzn_linenc.explain.sources import Sources
from fzn_linenc.flatzinc.model import (
    Cell,
    Constraint,
    Model,
    Variable,
    plain_text,
    source_place,
    text_argument,
)
from fzn_linenc.flatzinc.places import Loops, Place, Span

_MOST_LISTED = 4  # groups of variables in one line


class Origin(NamedTuple):
    """What the FlatZinc says about where a constraint came from."""

    place: Place | None
    name: str
    root: Constraint  # itself, or for a helper's definition the first constraint that reads the helper

    @property
    def statement(self) -> Hashable:
        """The same for all that one source constraint became."""
        return self.place.span if self.place else self.name or id(self.root)

    @property
    def instance(self) -> Hashable:
        """The same for all that one source constraint became for one set of loop values."""
        return (self.place.span, self.place.loops) if self.place else id(self.root)


class Statements:
    def __init__(self, model: Model) -> None:
        self.definitions = find_definitions(model)
        self.sources = Sources()
        self._language = model.language
        self._roots: dict[Variable, Constraint] = {}
        self._results = {id(definition): result for result, definition in self.definitions.items()}
        self._names: dict[Span, str] = {}
        self._mentions = Counter(variable for c in model.constraints for variable in c.variables())
        seen: set[Variable] = set()
        for constraint in model.constraints:
            if id(constraint) not in self._results:
                readers = reached(constraint.variables(), self.definitions, seen)
                self._roots.update(dict.fromkeys(readers, constraint))
            name = text_argument(constraint.annotations, "mzn_constraint_name")
            if name and (place := source_place(constraint.annotations)):
                self._names[place.span] = name

    def origin(self, constraint: Constraint) -> Origin:
        result = self._results.get(id(constraint))
        root = self._roots.get(result, constraint) if result else constraint
        place = source_place(constraint.annotations) or self._place_by_helpers(constraint)
        name = constraint.given_name() or (self._names.get(place.span, "") if place else root.given_name())
        return Origin(place, name, root)

    def label(self, origins: list[Origin], in_detail: bool) -> str:
        """For origins of one statement, or unnamed ones. The details say which instances they are."""
        place, _, root = origins[0]
        names = list(dict.fromkeys(origin.name for origin in origins if origin.name))
        title = f'"{names[0]}"' + f" and {len(names) - 1} more" * (len(names) > 1) if names else ""
        if place:
            loops = [origin.place.loops for origin in origins if origin.place]
            words = [str(place.span), title, self._loops(place.span, loops) if in_detail else ""]
            text = " ".join(filter(None, words))
            return plain_text(text if title else ": ".join(filter(None, [text, self._gist(place)])))
        roots = list({id(origin.root): origin.root for origin in origins}.values())
        on = self._variables(roots) if in_detail or not title else ""
        if title:
            return plain_text(title + on)
        if len(roots) > 1:
            return plain_text(f"{len(roots)} unnamed {root.name} constraints{on}")
        return plain_text(root.name + on + f" ({self._language} line {root.line})" * bool(root.line))

    def read_by(self, constraints: list[Constraint]) -> list[Variable]:
        """Directly or through helpers."""
        direct = [variable for constraint in constraints for variable in constraint.variables()]
        return reached(direct, self.definitions, set())

    def _place_by_helpers(self, constraint: Constraint) -> Place | None:
        """An alias has no path, nor has a clause that the compiler split, but their helpers do.

        A helper with a definition may be shared, so it counts only if nothing else reads it.
        """
        for variable in constraint.variables():
            place = source_place(variable.annotations)
            if place and (
                self._mentions[variable] <= 2 if variable in self.definitions else not place.declares
            ):
                return place
        return None

    def _gist(self, place: Place) -> str:
        if place.declares:
            return (
                "the objective" if place.declares == "_objective" else f"the declaration of {place.declares}"
            )
        return self.sources.excerpt(place.span)

    def _loops(self, span: Span, instances: list[Loops]) -> str:
        points: dict[tuple[str, ...], list[tuple[folding.Value, ...]]] = {}
        for loops in filter(None, instances):
            names, values = zip(*loops)
            numbered = [int(value) if re.fullmatch(r"-?[0-9]{1,40}", value) else value for value in values]
            points.setdefault(names, []).append(tuple(numbered))
        groups = []
        for names, of_names in points.items():
            spellers = [self.sources.speller(span, name) for name in names]
            for box in folding.boxes(of_names):
                sides = map(folding.runs, box, spellers)
                groups.append(", ".join(f"{name}={side}" for name, side in zip(names, sides)))
        return " ".join(f"({group})" for group in groups)

    def _variables(self, constraints: list[Constraint]) -> str:
        groups = folded(filter(None, map(Variable.identity, self.read_by(constraints))))
        return " on " * bool(groups) + first_few(groups)


def first_few(groups: list[str]) -> str:
    return ", ".join(groups[:_MOST_LISTED] + ["..."] * (len(groups) > _MOST_LISTED))


def gathered(origins: Iterable[Origin], room: int) -> list[list[Origin]]:
    """By statement. If that makes more than `room`, unnamed constraints of one predicate go together."""
    statements: dict[Hashable, list[Origin]] = {}
    for origin in origins:
        statements.setdefault(origin.statement, []).append(origin)
    if len(statements) <= room:
        return list(statements.values())
    merged: dict[Hashable, list[Origin]] = {}
    for statement, members in statements.items():
        first = members[0]
        merged.setdefault(statement if first.place or first.name else (first.root.name,), []).extend(members)
    return list(merged.values())


def folded(identities: Iterable[str | Cell]) -> list[str]:
    groups = []
    arrays: dict[tuple[str, int], list[tuple[int, ...]]] = {}
    for identity in identities:
        if isinstance(identity, Cell):
            indices = identity.indices
            arrays.setdefault((identity.array, len(indices)), []).append(indices or (identity.position,))
        else:
            groups.append(identity)
    for (array, dimensions), points in arrays.items():
        for box in folding.boxes(points):
            sides = ",".join(map(folding.runs, box))
            groups.append(
                f"{array}[{sides}]" if dimensions else f"element{'s' * (len(points) > 1)} {sides} of {array}"
            )
    return groups
