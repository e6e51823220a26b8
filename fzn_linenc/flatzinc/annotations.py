"""What the solve item's annotations say: branching orders and warm starts."""

from typing import NamedTuple

from fzn_linenc.flatzinc.model import Annotation, Model, Variable, plain_text

_SEQUENCES = ("seq_search", "warm_start_array")


class Branching(NamedTuple):
    variables: list[Variable]
    variable_choice: str
    value_choice: str


class SearchHints(NamedTuple):
    branchings: list[Branching]
    warm_start: dict[Variable, int]
    ignored: list[str]  # the names of all other annotations


def search_hints(model: Model) -> SearchHints:
    hints = SearchHints([], {}, [])
    pending = list(reversed(model.search))
    while pending:
        name, args = pending.pop()
        match args:
            case [list(parts)] if name in _SEQUENCES:
                pending += [part for part in reversed(parts) if isinstance(part, Annotation)]
            case [list(items), Annotation(choice), Annotation(value), *_] if name in (
                "int_search",
                "bool_search",
            ):
                variables = [item for item in items if isinstance(item, Variable)]
                hints.branchings.append(Branching(variables, plain_text(choice), plain_text(value)))
            case [list(items), list(values)] if name.startswith("warm_start"):
                for item, hint in zip(items, values):
                    if isinstance(item, Variable) and isinstance(hint, int):
                        hints.warm_start.setdefault(item, int(hint))
            case _:
                hints.ignored.append(plain_text(name))
    return hints
