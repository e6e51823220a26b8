"""Finds the constraints that only define the compiler's helper variables."""

from fzn_linenc.flatzinc.model import Annotation, Constraint, Model, Variable, is_introduced, source_place

Definitions = dict[Variable, Constraint]  # each comes after the definitions of its inputs

_INTRODUCED, _DEFINED = Annotation("var_is_introduced"), Annotation("is_defined_var")

# Besides these, each `_reif` predicate is a function with its result last.
_RESULT_FIRST = frozenset(["array_int_minimum", "array_int_maximum"])
_RESULT_LAST = frozenset(
    [
        *("bool2int", "bool_not", "bool_and", "bool_or", "array_bool_and", "array_bool_or"),
        *("int_plus", "int_times", "int_div", "int_mod", "int_abs", "int_min", "int_max"),
        *("array_int_element", "array_bool_element", "array_var_int_element", "array_var_bool_element"),
        *("bool_lin_eq", "linenc_among"),
    ]
)


def result_position(name: str) -> int | None:
    """Of the argument that the others determine."""
    return 0 if name in _RESULT_FIRST else -1 if name in _RESULT_LAST or name.endswith("_reif") else None


def find_definitions(model: Model) -> Definitions:
    found: Definitions = {}
    # A power may have no value, so it stays a constraint. No equation may define its result instead.
    powers = {c.args[-1] for c in model.constraints if c.name.startswith("int_pow")}
    for constraint in sorted(model.constraints, key=_doubt):
        for result in _possible_results(constraint):
            if result not in found and result not in powers and _is_helper(result, constraint, model):
                found[result] = constraint
                break
    return _ordered(found)


def inputs(result: Variable, definition: Constraint) -> list[Variable]:
    variables = definition.variables()
    variables.remove(result)
    return variables


def reached(variables: list[Variable], definitions: Definitions, seen: set[Variable]) -> list[Variable]:
    """These variables and all that their definitions read, but for those in `seen`, which they join."""
    found = []
    pending = variables[::-1]
    while pending:
        if (variable := pending.pop()) not in seen:
            seen.add(variable)
            found.append(variable)
            pending += definitions[variable].variables()[::-1] if variable in definitions else []
    return found


def _doubt(constraint: Constraint) -> int:
    """An equation can be solved for several variables. The compiler puts the one that it defines last."""
    if constraint.name == "int_lin_eq":
        return 1 if constraint.args[0][-1:] == [-1] else 3
    return 2 if constraint.name == "int_eq" else 0


def _possible_results(constraint: Constraint) -> list[Variable]:
    if constraint.name == "int_lin_eq":
        weights, items, _ = constraint.args
        candidates = [item for weight, item in zip(weights, items) if abs(weight) == 1][::-1]
    elif constraint.name == "int_eq":  # as int2float becomes
        candidates = constraint.args[1:] if isinstance(constraint.args[0], Variable) else []
    else:
        position = result_position(constraint.name)
        candidates = [] if position is None else [constraint.args[position]]
    defined = [item for item in candidates if isinstance(item, Variable) and _DEFINED in item.annotations]
    return [x for x in defined if _are_from_one_place(x, constraint)] if _doubt(constraint) else defined


def _are_from_one_place(variable: Variable, constraint: Constraint) -> bool:
    """As far as is known."""
    one, other = source_place(variable.annotations), source_place(constraint.annotations)
    return one is None or other is None or (one.span, one.loops) == (other.span, other.loops)


def _is_helper(variable: Variable, definition: Constraint, model: Model) -> bool:
    """A variable that the modeller declared with `= expression` counts too, if a path shows that."""
    if _INTRODUCED in variable.annotations or (variable is model.objective and is_introduced(variable.name)):
        return True
    place = source_place(definition.annotations)
    return place is not None and place.declares == variable.name


def _ordered(found: Definitions) -> Definitions:
    """Those that depend on a cycle are left out: they may have no solution, so they are constraints."""
    readers: dict[Variable, list[Variable]] = {}
    waiting = dict.fromkeys(found, 0)
    for result, definition in found.items():
        for variable in inputs(result, definition):
            if variable in found:
                readers.setdefault(variable, []).append(result)
                waiting[result] += 1
    ready = [result for result, count in waiting.items() if not count]
    for variable in ready:
        for reader in readers.get(variable, ()):
            waiting[reader] -= 1
            if not waiting[reader]:
                ready.append(reader)
    return {result: found[result] for result in ready}
