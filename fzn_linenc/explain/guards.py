"""Makes each part of a model depend on a selector.

The result is an ordinary model in which the selectors are free Booleans, so all of presolve stays sound.
A predicate with no reified form is posted on copies of its variables, and the selector ties each copy to
its original. That switches it off unless it has no solution even alone. Then the guarded model has none
either, whatever is selected, which is how the caller can tell.
"""

from typing import Any

from fzn_linenc.explain.demands import Background
from fzn_linenc.explain.helpers import result_position
from fzn_linenc.flatzinc.model import BoolVariable, Constraint, Model, Variable
from fzn_linenc.flatzinc.signatures import FLAG, SIGNATURES


def guard(background: Background, parts: list[list[Constraint]]) -> tuple[Model, list[Variable]]:
    """The guarded model, and the selector of each part."""
    guarded = Background(background.variables, background.constraints)
    selectors = [guarded.new_flag() for _ in parts]
    for selector, demands in zip(selectors, parts):
        for demand in demands:
            _post(guarded, selector, demand.name, demand.args)
    return guarded.model([]), selectors


def _post(to: Background, selector: Variable, name: str, args: list[Any]) -> None:
    if name == "bool_clause":
        to.add(name, args[0], [*args[1], selector])
    elif name == "array_bool_or" and args[1] is True:
        to.add("bool_clause", args[0], [selector])
    elif f"{name}_reif" in SIGNATURES:
        to.imply(selector, name, *args)
    elif result_position(name) == -1 and SIGNATURES[name][-1] is FLAG and not name.endswith("_element"):
        truth = to.new_flag()
        to.add(name, *args[:-1], truth)
        to.imply(selector, "bool_eq", truth, args[-1])
    else:
        _post_on_copies(to, selector, name, args)


def _post_on_copies(to: Background, selector: Variable, name: str, args: list[Any]) -> None:
    copies: dict[Variable, Variable] = {}

    def copied(arg: Any) -> Any:
        if type(arg) is list:
            return list(map(copied, arg))
        if not isinstance(arg, Variable):
            return arg
        if arg not in copies:
            copies[arg] = to.new_variable(to.domain(arg), type(arg))
            to.imply(selector, "bool_eq" if isinstance(arg, BoolVariable) else "int_eq", arg, copies[arg])
        return copies[arg]

    to.add(name, *copied(args))
