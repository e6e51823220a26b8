"""Every builtin on any operands: required, reified, as a definition and as a relation."""

from tests.fuzzing.meanings import CONDITIONS, DEFINITIONS, FUNCTIONS, dot
from tests.fuzzing.models import Defined, Required

_CONDITIONS = [*CONDITIONS, "int_lin_le", "int_lin_le", "int_lin_eq", "int_le", "int_eq"]
_NUMERIC = [name for name, function in DEFINITIONS.items() if function.result == "i"]
_LOGICAL = [name for name, function in DEFINITIONS.items() if function.result == "b" and "float" not in name]


def arguments(to, name, letters):
    """Constants lie near the planted values, so that few constraints are trivial."""
    length = to.count(0 if "mum" not in name and to.chance(0.15) else 1, 4, 7)
    if name.startswith("int_pow"):
        return [to.narrow_integer(12), to.narrow_integer(6) if name == "int_pow" else to.between(-2, 5)]
    if name == "bool_clause":
        return [[to.flag() for _ in range(to.between(0, 2))] for _ in letters]
    if name.endswith("element"):
        return [to.holding(to.between(1, length or 1), range(1, length + 1)), _draw(to, letters[1], length)]
    args = [_draw(to, letter, length) for letter in letters]
    if letters[0] == "K":
        factor = to.pick(1, 1, 1, 1, 2, 3)
        args[0] = [factor * weight for weight in args[0]]
        total = dot(*to.value(args[:2]))
        if name == "sum":
            args[3] = to.pick(1, 1, 1, -1, 2, 3)
            args[2] -= (total + args[2]) % args[3]
        elif "_lin_" in name and abs(total) < 1 << 120 and (type(args[2]) is int or to.chance(0.5)):
            args[2] = to.pick(total, to.near(total))
    elif letters[-1] == "s":
        args[-1] = to.some_values(to.value(args[0]) if letters[0] == "i" else to.between(-1, 3))
    elif letters == "ii" and name in CONDITIONS and to.chance(0.4):
        args[1] = to.near(to.value(args[0]))
    elif name in ("int_div", "int_mod", "int_times") and to.chance(0.4):
        args[1] = to.pick(2, 2, 3, 3, 5, -2, -3)
    return args


def _draw(to, letter, length):
    if letter.isupper():
        return [_draw(to, letter.lower(), 0) for _ in range(length)]
    return {"i": to.integer, "b": to.flag, "k": to.constant, "t": lambda: to.chance(0.5), "s": frozenset}[
        letter
    ]()


def reified(to):
    name = to.pick(*_CONDITIONS)
    return to.define(f"{name}_reif", *arguments(to, name, CONDITIONS[name][0]))


def condition(to):
    name = to.pick(*_CONDITIONS)
    for _ in range(4):
        if to.require(name, *arguments(to, name, CONDITIONS[name][0])):
            return


def disjunction(to):
    to.either(*[reified(to) if to.chance(0.8) else to.flag() for _ in range(to.between(1, 3))])


def definition(to):
    name = to.pick(*_NUMERIC, "sum", "sum", "sum") if to.chance(0.75) else to.pick(*_LOGICAL)
    to.define(name, *arguments(to, name.removesuffix("_reif"), DEFINITIONS[name].inputs))


def logic(to):
    """Gates that feed each other."""
    names = to.random.choices([name for name in _LOGICAL if not name.startswith(("int", "set"))], k=3)
    gates = [to.define(n, *arguments(to, n.removesuffix("_reif"), DEFINITIONS[n].inputs)) for n in names]
    to.either(*filter(None, gates[to.between(0, 2) :]), to.flag())


def relation(to):
    """A function whose result is a variable with a life of its own."""
    name = to.pick(*FUNCTIONS, *[name for name in _NUMERIC if name in FUNCTIONS], "count")
    function = DEFINITIONS[name]
    args = arguments(to, name.removesuffix("_reif"), function.inputs)
    value = function.compute(*to.value(args))
    if value is not None and abs(value) < 1 << 70:
        if function.result == "b":
            result = to.pick(bool(value), *[flag for flag in to.flags if to.value(flag) == value])
        else:
            result = to.holding(int(value))
        to.require(function.predicate or name, *function.arrange(result, *args))


def echo(to):
    """An earlier step again, as it was or slightly changed."""
    step = to.pick(*to.steps[-8:]) if to.steps else None
    if not isinstance(step, Defined | Required):
        return
    name, args = step.function if isinstance(step, Defined) else step.predicate, list(step.args)
    if "float" in name:
        return
    if "_lin_" in name and type(args[2]) is int:
        sign = to.pick(1, -1, 2)
        args = [
            [sign * weight for weight in args[0]],
            args[1],
            sign * args[2] + to.pick(-1, 0, 0, 1),
            *args[3:],
        ]
    if isinstance(step, Required):
        to.require(name, *args)
    elif (result := to.define(name, *args)) and result[0] == "b":
        to.either(result, to.flag())


def trivialities(to):
    """Conditions that presolve cuts down to one literal or to none, where its special cases meet."""
    for turn in range(to.between(2, 4)):
        if turn % 2 == 0:
            to.define(f"bool_{to.pick('xor', 'eq', 'ne', 'le')}_reif", to.flag(), to.chance(0.5))
        else:
            weights = [2 * to.between(1, 3) for _ in range(2)]
            operands = [to.integer() for _ in weights]
            odd = dot(weights, to.value(operands)) + to.pick(-1, 1)
            to.define(f"int_lin_{to.pick('eq', 'ne')}_reif", weights, operands, odd)


SHAPES = {condition: 6, logic: 2, disjunction: 6, definition: 8, relation: 5, echo: 2, trivialities: 2}
