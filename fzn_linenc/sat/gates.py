"""Logic gates. Each output is equivalent to its function, and equal gates are built once."""

from collections.abc import Iterable

from fzn_linenc.sat.formula import FALSE, TRUE, Formula


def all_of(formula: Formula, literals: Iterable[int]) -> int:
    inputs = set(literals)
    inputs.discard(TRUE)
    if FALSE in inputs:
        return FALSE
    if len(inputs) < 2:
        return inputs.pop() if inputs else TRUE
    ordered = sorted(inputs)
    key = ("and", *ordered)
    output: int | None = formula.built.get(key)
    if output is None:
        output = formula.built[key] = formula.new_literal()
        formula.extend([(-output, literal) for literal in ordered])
        formula.add(output, *[-literal for literal in ordered])
    return output


def any_of(formula: Formula, literals: Iterable[int]) -> int:
    return -all_of(formula, [-literal for literal in literals])


def xor(formula: Formula, a: int, b: int) -> int:
    sign = 1 if (a > 0) == (b > 0) else -1
    a, b = sorted((abs(a), abs(b)))
    if a == b:
        return sign * FALSE
    if a == TRUE:
        return sign * -b
    output: int | None = formula.built.get(("xor", a, b))
    if output is None:
        output = formula.built["xor", a, b] = formula.new_literal()
        formula.extend([(-a, -b, -output), (a, b, -output), (a, -b, output), (-a, b, output)])
    return sign * output


def half_adder(formula: Formula, a: int, b: int) -> tuple[int, int]:
    """The sum bit and the carry."""
    return xor(formula, a, b), all_of(formula, (a, b))


def full_adder(formula: Formula, a: int, b: int, c: int) -> tuple[int, int]:
    """The sum bit and the carry, in 14 clauses that are propagation complete."""
    if FALSE in (a, b, c):
        inputs = [a, b, c]
        inputs.remove(FALSE)
        return half_adder(formula, *inputs)
    if TRUE in (a, b, c):
        low, carry = full_adder(formula, -a, -b, -c)
        return -low, -carry
    outputs: tuple[int, int] | None = formula.built.get(("add", a, b, c))
    if outputs is None:
        low, carry = formula.new_literals(2)
        outputs = formula.built["add", a, b, c] = low, carry
        for x, y, z, s, k in (a, b, c, low, carry), (-a, -b, -c, -low, -carry):
            formula.extend(
                [(-x, -y, k), (-x, -z, k), (-y, -z, k), (-x, -y, -z, s), (-x, s, k), (-y, s, k), (-z, s, k)]
            )
    return outputs


def bits_at_most(bits: list[int], bound: int) -> list[tuple[int, ...]]:
    """Clauses for `bits <= bound`, low bit first, where `bound >= 0`."""
    clauses: list[tuple[int, ...]] = []
    higher_ones: tuple[int, ...] = ()
    for position in reversed(range(0 if bound >> len(bits) else len(bits))):
        if bound >> position & 1:
            higher_ones += (-bits[position],)
        else:
            clauses.append((*higher_ones, -bits[position]))
    return clauses
