"""Floats that integers define."""

from fractions import Fraction
from math import floor, inf, nextafter

from tests.fuzzing.builder import span
from tests.fuzzing.meanings import DEFINITIONS, FLOAT_CONDITIONS, dot

_WEIGHTS = [Fraction(n, 100) for n in (10, 20, 30, -70, 35, 100, -100, 150, -225, 0)] + [
    Fraction(1, 3),
    Fraction(-2, 7),
]
_FUNCTIONS = [name for name, function in DEFINITIONS.items() if function.result == "f"]
_SIMPLEST = 10**8  # numerator times denominator, of a fraction that is surely read back from 16 digits


def _converted(to):
    return to.define("int2float", to.narrow_integer(12) if to.chance(0.5) else to.holding(to.between(-2, 3)))


def _arguments(to, letters, operands):
    length = to.between(1, 3)
    draws = {
        "i": lambda: to.holding(to.between(1, length), span(1, length)),
        "c": lambda: to.pick(*_WEIGHTS),
        "f": lambda: to.pick(*(_WEIGHTS if to.chance(0.15) else operands)),
    }
    return [[draws[c.lower()]() for _ in range(length)] if c.isupper() else draws[c]() for c in letters]


def _near(to, value):
    return _simple(value + to.pick(0, 0, *_WEIGHTS[:4]))


def _simple(value):
    return value if abs(value.numerator) * value.denominator <= _SIMPLEST else Fraction(round(value) % 1000)


def _compare(to, operands):
    name = to.pick(*FLOAT_CONDITIONS)
    args = _arguments(to, FLOAT_CONDITIONS[name][0], operands)
    if "_lin_" in name or to.chance(0.5):
        args[-1] = _near(to, dot(*to.value(args[:2])) if "_lin_" in name else to.value(args[0]))
    if to.chance(0.2) or not to.require(name, *args):
        to.either(to.define(f"{name}_reif", *args), to.flag())


def _hole(to, operand):
    """`operand != value`, as MiniZinc writes it: two ranges that end at the doubles beside the value."""
    others = set(to.table.columns[operand] if to.table else ()) - {to.value(operand)}
    value = float(_simple(Fraction(to.pick(*sorted(others)) if others else to.value(operand) + 1)))
    ends = [floor(value) - 999, nextafter(value, -inf), nextafter(value, inf), floor(value) + 999]
    to.require("float_dom", operand, list(map(Fraction, ends)))


def decimals(to):
    plain = [_converted(to) for _ in range(to.between(1, 3))]
    operands = list(plain)
    for name in to.random.choices([*_FUNCTIONS, "float_sum", "float_sum"], k=to.between(1, 3)):
        args = _arguments(to, DEFINITIONS[name].inputs, operands)
        if name == "float_pow":
            args = [to.pick(*plain), Fraction(to.between(0, 3))]
        elif name == "float_div":
            args[1] = to.pick(*_WEIGHTS) if to.chance(0.7) else to.define("int2float", to.narrow_integer(12))
        operands += filter(None, [to.define(name, *args)])
    for _ in range(to.between(1, 2)):
        _compare(to, operands[-3:])
    if to.chance(0.2):
        ends = sorted({_near(to, to.value(operands[-1]) + offset) for offset in (-9, -1, 0, 1)})
        if len(ends) == 4 and to.chance(0.5):
            to.require("float_dom", operands[-1], ends)
        else:
            to.require("float_in", operands[-1], ends[0], ends[-1])
    if to.chance(0.6):
        _hole(to, to.pick(*operands))


SHAPES = {decimals: 3}
